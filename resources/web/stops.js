// Numbered stops and their links to navigation apps.
// Leaflet reads strings as HTML, so every text goes in as an element made by `element`.

const NAVIGATION_APPS = {
  "Google Maps": (at, cycles) => `https://www.google.com/maps/dir/?api=1&destination=${encodeURIComponent(at)}&travelmode=${cycles ? "bicycling" : "driving"}`,
  "Apple Maps": (at, cycles) => `https://maps.apple.com/?daddr=${at}${cycles ? "" : "&dirflg=d"}`,
  "Waze": (at) => `https://waze.com/ul?ll=${encodeURIComponent(at)}&navigate=yes`,
  "The phone's own map app": (at) => `geo:${at}?q=${at}`,
};
const PIN_SIZE = 28;
const RANKS = { call: 0, home: 1, handover: 2 };

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

// Browsers may deny storage to pages on disk; what it holds then lasts as long as the page.
function withStorage(use) {
  try { return use(localStorage); } catch { return null; }
}

function aimLink(link) {
  link.href = NAVIGATION_APPS[document.getElementById("navigation-app").value](link.dataset.at, link.dataset.cycles);
  return link;
}

function addNavigationChoice(choice) {
  const aimAll = () => document.querySelectorAll("a.navigate").forEach(aimLink);
  choice.append(...Object.keys(NAVIGATION_APPS).map((name) => new Option(name)));
  const remembered = withStorage((storage) => storage.getItem("mdar-navigation"));
  if (remembered in NAVIGATION_APPS) choice.value = remembered;
  choice.addEventListener("change", () => {
    withStorage((storage) => storage.setItem("mdar-navigation", choice.value));
    aimAll();
  });
  aimAll();
}

function stopPopup(truck, stop) {
  const link = element("a", "navigate", "Navigate");
  Object.assign(link, { target: "_blank", rel: "noreferrer" });
  link.dataset.at = stop.at.join(",");
  if (truck.cycles) link.dataset.cycles = "true";
  const title = element("b", "", element("bdi", "", truck.name), `, stop ${stop.label}`);
  return element("div", "", title, element("div", "", stop.text), aimLink(link));
}

function pin(at, badge, className, title) {
  const icon = L.divIcon({ html: badge, className: `pin ${className}`, iconSize: [PIN_SIZE, PIN_SIZE] });
  return L.marker(at, { icon, title });
}

// A truck's numbered pins. Those that would cover one another shrink to dots until zoomed in on.
class StopPins {
  constructor(map, truck, onClick) {
    Object.assign(this, { map, stops: truck.stops, chosen: null });
    this.pins = truck.stops.map((stop, number) => {
      const badge = element("span", "badge", stop.label);
      badge.style.setProperty("--truck", truck.colour);
      const marker = pin(stop.at, badge, stop.kind, stop.text).addTo(map);
      return marker.on("click", () => onClick(number));
    });
    map.on("zoomend", this.thinOut, this);
    this.thinOut();
  }

  choose(number) {
    this.chosen = number;
    this.thinOut();
  }

  remove() {
    this.map.off("zoomend", this.thinOut, this);
    this.pins.forEach((marker) => marker.remove());
  }

  thinOut() {
    const rank = (number) => (number === this.chosen ? 3 : RANKS[this.stops[number].kind]);
    const shown = [];
    for (const number of [...this.pins.keys()].sort((a, b) => rank(b) - rank(a))) {
      const marker = this.pins[number];
      const point = this.map.project(marker.getLatLng());
      const crowded = shown.some((other) => other.distanceTo(point) < 0.9 * PIN_SIZE);
      if (!crowded) shown.push(point);
      marker.setZIndexOffset(crowded ? 1000 : 2000 + 1000 * rank(number));
      marker.getElement().classList.toggle("crowded", crowded);
      marker.getElement().classList.toggle("chosen", number === this.chosen);
    }
  }
}

// Calls `choose` with the index of the row that is clicked, anywhere but on its own controls.
function listRows(id, choose) {
  const rows = [...document.querySelectorAll(`#${id} > li`)];
  rows.forEach((row, index) => row.addEventListener("click", (event) => {
    if (!event.target.closest("a, label")) choose(index);
  }));
  return rows;
}

function markChosen(row) {
  document.querySelector("li.chosen")?.classList.remove("chosen");
  row?.classList.add("chosen");
  row?.scrollIntoView({ block: "nearest" });
}

function showAll(map, positions) {
  map.fitBounds(L.latLngBounds(positions), { padding: [32, 32], maxZoom: 17 });
}
