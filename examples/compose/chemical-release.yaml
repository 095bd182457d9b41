event: HMW
languages: en-US
channels: [PUBLIC, WEA]
duration: 45m
headline: Chlorine leak in south Norman, stay indoors
description: A rail car is leaking chlorine near Highway 9 and Classen Boulevard.
instruction: Go indoors now. Close windows and turn off heating and air conditioning.
wea:
  text: "Example County: chlorine leak in south Norman. Go indoors now and close windows."
area:
  areaDesc: South Norman, near the railway
  geoJson: plume.geojson
