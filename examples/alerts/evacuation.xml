<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>example-evacuation-1</identifier>
  <sender>oem.example.org</sender>
  <sent>2026-05-04T15:30:00-05:00</sent>
  <status>Actual</status>
  <msgType>Alert</msgType>
  <source>EOC</source>
  <scope>Public</scope>
  <code>IPAWSv1.0</code>
  <info>
    <language>en-US</language>
    <category>Fire</category>
    <event>Evacuation Immediate</event>
    <responseType>Evacuate</responseType>
    <urgency>Immediate</urgency>
    <severity>Extreme</severity>
    <certainty>Observed</certainty>
    <eventCode><valueName>SAME</valueName><value>EVI</value></eventCode>
    <expires>2026-05-04T17:30:00-05:00</expires>
    <senderName>120000,Example County,Example County Emergency Management</senderName>
    <headline>Wildfire: leave the area west of Lake Thunderbird now</headline>
    <description>A wildfire near Lake Thunderbird is moving toward homes in east Norman. Example County has ordered everyone between 48th Avenue and the lake to leave.</description>
    <instruction>Leave now. Drive west on Alameda Street. A shelter is open at the county fairgrounds.</instruction>
    <web>https://oem.example.org/alerts</web>
    <parameter><valueName>EAS-ORG</valueName><value>CIV</value></parameter>
    <parameter><valueName>timezone</valueName><value>CST</value></parameter>
    <parameter><valueName>WEAHandling</valueName><value>Imminent Threat</value></parameter>
    <parameter><valueName>CMAMtext</valueName><value>Example County: wildfire in east Norman. Leave now. Drive west on Alameda St.</value></parameter>
    <parameter><valueName>CMAMlongtext</valueName><value>Example County Emergency Management: a wildfire is moving toward homes in east Norman, between 48th Avenue and Lake Thunderbird. Leave now. Drive west on Alameda Street. A shelter is open at the county fairgrounds.</value></parameter>
    <area>
      <areaDesc>East Norman, Cleveland County, Oklahoma</areaDesc>
      <polygon>35.15,-97.39 35.15,-97.22 35.29,-97.24 35.3,-97.37 35.15,-97.39</polygon>
      <geocode><valueName>SAME</valueName><value>040027</value></geocode>
    </area>
  </info>
  <info>
    <language>es-US</language>
    <category>Fire</category>
    <event>Evacuación inmediata</event>
    <responseType>Evacuate</responseType>
    <urgency>Immediate</urgency>
    <severity>Extreme</severity>
    <certainty>Observed</certainty>
    <eventCode><valueName>SAME</valueName><value>EVI</value></eventCode>
    <expires>2026-05-04T17:30:00-05:00</expires>
    <senderName>120000,Example County,Manejo de Emergencias de Example County</senderName>
    <headline>Incendio: salga ahora de la zona al oeste del lago Thunderbird</headline>
    <description>Un incendio cerca del lago Thunderbird avanza hacia las viviendas del este de Norman. Example County ordenó evacuar la zona entre 48th Avenue y el lago.</description>
    <instruction>Salga ahora. Conduzca hacia el oeste por Alameda Street. Hay un refugio en el recinto ferial.</instruction>
    <web>https://oem.example.org/alerts</web>
    <parameter><valueName>EAS-ORG</valueName><value>CIV</value></parameter>
    <parameter><valueName>timezone</valueName><value>CST</value></parameter>
    <parameter><valueName>WEAHandling</valueName><value>Imminent Threat</value></parameter>
    <parameter><valueName>CMAMtext</valueName><value>Example County: incendio al este de Norman. Salga ahora hacia el oeste por Alameda St.</value></parameter>
    <parameter><valueName>CMAMlongtext</valueName><value>Example County: un incendio avanza hacia las viviendas del este de Norman, entre 48th Avenue y el lago Thunderbird. Salga ahora. Conduzca hacia el oeste por Alameda Street. Hay un refugio en el recinto ferial.</value></parameter>
    <area>
      <areaDesc>Este de Norman, condado de Cleveland, Oklahoma</areaDesc>
      <polygon>35.15,-97.39 35.15,-97.22 35.29,-97.24 35.3,-97.37 35.15,-97.39</polygon>
      <geocode><valueName>SAME</valueName><value>040027</value></geocode>
    </area>
  </info>
</alert>
