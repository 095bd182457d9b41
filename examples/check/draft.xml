<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>example-draft-1</identifier>
  <sender>oem.example.org</sender>
  <sent>2026-05-04T09:15:00-07:00</sent>
  <status>Actual</status>
  <msgType>Alert</msgType>
  <source>EOC</source>
  <scope>Public</scope>
  <code>IPAWSv1.0</code>
  <info>
    <language>en-US</language>
    <category>CBRNE</category>
    <event>Shelter in Place Warning</event>
    <responseType>Shelter</responseType>
    <urgency>Immediate</urgency>
    <severity>Moderate</severity>
    <certainty>Likely</certainty>
    <eventCode><valueName>SAME</valueName><value>SPW</value></eventCode>
    <expires>2026-05-04T19:15:00+00:00</expires>
    <senderName>Example City Emergency Management</senderName>
    <headline>Chlorine leak: stay indoors in central Spokane</headline>
    <description>A rail car is leaking chlorine gas in central Spokane. Example City crews expect to stop the leak by noon.</description>
    <instruction>Go indoors now. Close windows and doors, and turn off fans and air conditioning.</instruction>
    <web>https://oem.example.org/alerts</web>
    <parameter><valueName>EAS-ORG</valueName><value>CIV</value></parameter>
    <parameter><valueName>BLOCKCHANNEL</valueName><value>NWEM</value></parameter>
    <parameter><valueName>WEAHandling</valueName><value>Imminent Threat</value></parameter>
    <parameter><valueName>CMAMtext</valueName><value>Example City: chlorine leak in central Spokane. Go indoors now and close all windows.</value></parameter>
    <parameter><valueName>CMAMlongtext</valueName><value>Example City Emergency Management: a rail car is leaking chlorine gas in central Spokane. Go indoors now. Close windows and doors, and turn off fans and air conditioning. Stay inside until noon.</value></parameter>
    <area>
      <areaDesc>Central Spokane, Washington</areaDesc>
      <circle>47.66,-117.41 8.5</circle>
      <geocode><valueName>SAME</valueName><value>053063</value></geocode>
    </area>
  </info>
</alert>
