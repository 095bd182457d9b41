duration: 4h
instruction:
  en: Leave now by Highway 9.
  es: Salga ahora por Highway 9.
place:
  en: east Norman
  es: el este de Norman
details:
  en: The wildfire has closed Alameda Street.
  es: El incendio ha cerrado Alameda Street.
