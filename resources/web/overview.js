// The dispatcher's page: every route; choosing a truck numbers its stops and dims the rest.

let chosenTruck = null;
let pins = null;

const truckRows = listRows("trucks", (index) => {
  chooseTruck(index === chosenTruck ? null : index);
  const shown = chosenTruck === null ? routeLines : [routeLines[index]];
  showAll(map, shown.flatMap((line) => line.getLatLngs().flat()));
});

const dots = data.trucks.map((truck, index) => truck.stops.map((stop) =>
  L.circleMarker(stop.at, {
    radius: 4, weight: 1.5, color: "#fff", fillColor: truck.colour, bubblingMouseEvents: false,
  }).on("click", () => {
    chooseTruck(index);
    openStop(truck, stop);
  }).addTo(map)));

function openStop(truck, stop) {
  map.openPopup(stopPopup(truck, stop), stop.at, { offset: [0, -4] });
}

function chooseTruck(chosen) {
  chosenTruck = chosen;
  markChosen(truckRows[chosen]);
  routeLines.forEach((line, index) => {
    const opacity = chosen === null || index === chosen ? 0.9 : 0.15;
    line.setStyle({ opacity, weight: index === chosen ? 4.5 : 2.5 });
    dots[index].forEach((dot) => dot.setStyle({ opacity, fillOpacity: opacity }));
  });
  const truck = data.trucks[chosen];
  pins?.remove();
  pins = truck ? new StopPins(map, truck, (number) => openStop(truck, truck.stops[number])) : null;
  routeLines[chosen]?.bringToFront();
  lettering.showDirection(routeLines[chosen]?.getLatLngs() ?? []);
}

// Marks the places of each row of a list with a copy of that row's badge.
function markPlaces(id, placesOfRows) {
  const rows = listRows(id, (index) => {
    chooseTruck(null);
    markChosen(rows[index]);
    if (placesOfRows[index].length) showAll(map, placesOfRows[index]);
  });
  rows.forEach((row, index) => placesOfRows[index].forEach((at) => {
    const [heading, facts] = [".heading", ".facts"].map((part) => row.querySelector(part).textContent);
    pin(at, row.querySelector(".badge").cloneNode(true), row.className, heading)
      .bindPopup(element("div", "", element("b", "", heading), element("div", "", facts)))
      .addTo(map);
  }));
}

// Zones lie under the routes and take no clicks.
function drawZones() {
  const style = { color: "#46515c", weight: 1.5, dashArray: "6 5", fillOpacity: 0.07, interactive: false };
  const rows = listRows("zones", (index) => {
    chooseTruck(null);
    markChosen(rows[index]);
    if (data.zones[index].length) showAll(map, data.zones[index].flat(2));
  });
  data.zones.forEach((polygons, index) => {
    const corners = polygons.flat(2);
    if (!corners.length) return;
    L.polygon(polygons, style).addTo(map).bringToBack();
    // On the outline, since the middle is where the stops are.
    const northmost = corners.reduce((a, b) => (b[0] > a[0] ? b : a));
    L.tooltip(northmost, { permanent: true, direction: "center", className: "zone-name", pane: "shadowPane" })
      .setContent(element("bdi", "", rows[index].querySelector(".heading").textContent))
      .addTo(map);
  });
}

routeLines.forEach((line, index) => line.on("click", (event) => {
  L.DomEvent.stopPropagation(event);
  chooseTruck(index);
}));
map.on("click", () => chooseTruck(null));
for (const [name, at, letter] of data.depots) {
  pin(at, element("span", "badge depot", letter), "", name)
    .setZIndexOffset(-100)
    .bindPopup(element("b", "", name))
    .addTo(map);
}
drawZones();
markPlaces("handovers", data.handovers.map((at) => [at]));
markPlaces("left-out", data.leftOut);
chooseTruck(null);
