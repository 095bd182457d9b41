event: EVI
category: Fire
channels: [PUBLIC, EAS, NWEM, WEA]
duration: 2h
place:
  en: east Norman
  es: el este de Norman
details:
  en: A wildfire is moving toward homes between 48th Avenue and Lake Thunderbird.
  es: Un incendio avanza hacia las viviendas entre 48th Avenue y el lago Thunderbird.
area:
  polygon: 35.15,-97.39 35.15,-97.22 35.29,-97.24 35.3,-97.37 35.15,-97.39
