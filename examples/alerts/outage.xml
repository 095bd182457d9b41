<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>example-outage-1</identifier>
  <sender>oem.example.org</sender>
  <sent>2026-05-04T11:00:00-04:00</sent>
  <status>Actual</status>
  <msgType>Alert</msgType>
  <source>EOC</source>
  <scope>Public</scope>
  <code>IPAWSv1.0</code>
  <info>
    <language>en-US</language>
    <category>Infra</category>
    <event>911 Telephone Outage Emergency</event>
    <responseType>Execute</responseType>
    <urgency>Immediate</urgency>
    <severity>Moderate</severity>
    <certainty>Observed</certainty>
    <eventCode><valueName>SAME</valueName><value>TOE</value></eventCode>
    <expires>2026-05-04T15:00:00-04:00</expires>
    <senderName>120000,Example County,Example County Emergency Management</senderName>
    <headline>Calls to 911 are failing in Albemarle County</headline>
    <description>Example County reports that calls to 911 are failing across Albemarle County. Repairs should be done by 3 PM.</description>
    <instruction>In an emergency, text 911 now or go to the nearest fire station.</instruction>
    <web>https://oem.example.org/alerts</web>
    <parameter><valueName>EAS-ORG</valueName><value>CIV</value></parameter>
    <parameter><valueName>timezone</valueName><value>EST</value></parameter>
    <parameter><valueName>BLOCKCHANNEL</valueName><value>CMAS</value></parameter>
    <area>
      <areaDesc>Albemarle County, Virginia</areaDesc>
      <geocode><valueName>SAME</valueName><value>051003</value></geocode>
    </area>
  </info>
</alert>
