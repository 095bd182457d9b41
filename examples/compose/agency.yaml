sender: oem.example.org
name:
  en: Example County Emergency Management
  es: Manejo de Emergencias de Example County
shortName: Example County
cog: 120000
areas: [040027]
timeZone: America/Chicago
languages: [en-US, es-US]
web: https://oem.example.org/alerts
