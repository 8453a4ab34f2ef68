import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkFile } from "../../../server/input/check-file.ts";
import { decodeStationList } from "../../../server/input/station-lists/read-stations.ts";
import { InputError } from "../../../shared/errors/input-error.ts";
import { SAVINGS } from "../../support/savings.ts";
import { scratchFile } from "../../support/scratch.ts";
import {
  featureCollection,
  kml,
  loadStations,
  placemark,
  point,
  STYLE,
  workbook,
  zipOf,
} from "../../support/station-files.ts";

const SITES = [
  { name: "Tromsø & Co", lat: 69.5, lon: 18.75, alt: 100.125, role: "gateway", min_horizon: 10 },
  { name: "São Tomé", lat: -0.25, lon: -78.5, alt: 2850, role: "terminal", min_horizon: 7.5 },
];
const MEBIBYTE = 1024 * 1024;

const rowsOf = (sites) => [Object.keys(sites[0]), ...sites.map(Object.values)];
const featuresOf = (sites) => sites.map(({ lat, lon, alt, ...others }) => point([lon, lat, alt], others));
const kmlOf = (sites) =>
  kml(...sites.map(({ name, lat, lon, alt, ...data }) => placemark(name, `${lon},${lat},${alt}`, data)));
const csvOf = (sites) => `${rowsOf(sites).join("\n")}\n`;

const TEXT_WRITERS = {
  GeoJSON: (sites) => featureCollection(...featuresOf(sites)),
  "GeoJSON lines": (sites) =>
    featuresOf(sites)
      .map((feature) => `\x1E${JSON.stringify(feature)}\n`)
      .join(""),
  "a JSON list": (sites) => JSON.stringify(sites, null, 2),
  "a page of JSON results": (sites) => JSON.stringify({ next: null, results: sites }),
  KML: kmlOf,
};
const WRITERS = {
  ...TEXT_WRITERS,
  KMZ: (sites) => zipOf({ "doc.kml": kmlOf(sites), "files/icon.png": "\x89PNG" }),
  "an Excel workbook": (sites) =>
    workbook({ Notes: [["Read me"]], Sites: [["Our sites"], [], ...rowsOf(sites)] }),
  "gzipped GeoJSON": (sites) => gzipSync(TEXT_WRITERS.GeoJSON(sites)),
};

const one = (content, name?) => loadStations(content, name).stations[0];
const quietly = (content) => decodeStationList(Buffer.from(content), "s", () => {}, {});

describe.each(Object.entries(WRITERS))("a station list in %s", (_, write) => {
  it("gives what the same rows give in CSV, and check knows it for a station list", () => {
    expect(loadStations(write(SITES))).toEqual(loadStations(csvOf(SITES)));
    expect(checkFile(scratchFile("s", write(SITES)), {})).toMatchObject({ kind: "stations", ignored: [] });
  });

  it("gives any places as CSV does", () => {
    const thousandths = (min, max) =>
      fc.integer({ min: min * 1000, max: max * 1000 }).map((whole) => whole / 1000);
    const anySite = fc.record({
      name: fc.stringMatching(/^S[a-z<&é' ]{0,8}x$/),
      lat: thousandths(-90, 90),
      lon: thousandths(-180, 360),
      alt: thousandths(1, 9000),
    });
    fc.assert(
      fc.property(
        fc.uniqueArray(anySite, { minLength: 1, maxLength: 3, selector: ({ name }) => name }),
        (sites) => {
          expect(loadStations(write(sites)).stations).toEqual(loadStations(csvOf(sites)).stations);
        },
      ),
      { numRuns: 15 },
    );
  });

  it.each([
    [{ lat: 151.2 }, "is beyond 90°. Are latitude and longitude swapped?"],
    [{ alt: 500_000 }, "altM must be at most 20000"],
    [{ role: "gatway" }, 'Did you mean "gateway"?'],
    [{ name: "Tromsø & Co" }, 'two stations are named "Tromsø & Co"'],
    [{ name: "" }, 'there is no value under "name"'],
  ])("refuses %j as CSV does", (change, message) => {
    expect(() => loadStations(write([SITES[0], { ...SITES[1], ...change }]))).toThrow(message);
  });

  it("names what it ignores, and warns of what looks as if it mattered", () => {
    const content = write([{ ...SITES[0], owner: "Ada", "Tx frequency": 14.25 }]);
    expect(checkFile(scratchFile("s", content), {}).ignored).toEqual(["owner", "Tx frequency"]);
    expect(loadStations(content).warnings).toEqual([
      expect.stringContaining('"Tx frequency" is not read, but seems to hold a carrier'),
    ]);
  });

  it("is refused when it is cut short", () => {
    const whole = Buffer.from(write(SITES));
    expect(() => loadStations(whole.subarray(0, whole.length - 12))).toThrow(/cut short/);
  });
});

describe.each(Object.entries(TEXT_WRITERS))("%s", (_, write) => {
  it.each(Object.entries(SAVINGS))("is the same when saved with %s", (_, save) => {
    expect(loadStations(save(write(SITES)))).toEqual(loadStations(csvOf(SITES)));
  });
});

describe("columns", () => {
  it("of the SatNOGS Network give the mask, and check names the others", () => {
    const text =
      "id,name,altitude,min_horizon,lat,lng,qthlocator,antenna,,status\n7,Ridge,150,40,51.5,-0.1,IO91wm,yagi,x,Online\n";
    expect(loadStations(text)).toMatchObject({
      stations: [{ name: "Ridge", minElevationDeg: 40 }],
      warnings: [],
    });
    expect(checkFile(scratchFile("s", text), {}).ignored).toEqual([
      "id",
      "qthlocator",
      "antenna",
      "column 9",
      "status",
    ]);
  });

  it("that a config's list ignores are named when the config is checked", () => {
    const list = scratchFile("s", "Name,Lat,Lat Min,N/S,Lon,Owner\nA,1,30,S,2,Ada");
    const config = scratchFile("c", `constellation: { n: 2, loopHours: 4 }\nstations: ${list}`);
    expect(checkFile(config, {}).ignored).toEqual(["Owner"]);
  });

  it.each(["Min horizon (deg)", "minHorizon", "MINEL", "Elevation cutoff", "el_mask", "Horizon mask"])(
    "headed %s are the mask",
    (title) => {
      expect(one(`Name,Lat,Lon,${title}\nA,1,2,12`).minElevationDeg).toBe(12);
    },
  );

  it.each([
    ["Lowest usable elevation", "12", "seems to hold a height or an elevation mask"],
    ["Terrain mask angle", "12", "seems to hold an elevation mask"],
    ["Min elevaton", "12", "seems to hold a height or an elevation mask"],
    ["Uplink", "14.25", "seems to hold a carrier"],
    ["Function", "Gateway", "seems to mark gateways"],
    ["Is gateway", "yes", "seems to mark gateways"],
    ["Datum", "NAD27", "every coordinate is taken to be on WGS-84"],
  ])("headed %s are warned of", (title, cell, warning) => {
    expect(loadStations(`Name,Lat,Lon,Alt,${title}\nA,1,2,3,${cell}`).warnings).toEqual([
      expect.stringContaining(warning),
    ]);
  });

  it.each([
    ["Datum", "WGS 84"],
    ["horizon_hard_limit", "false"],
    ["Uplink", ""],
    ["Phone", "555"],
  ])("headed %s that hold %j are not warned of", (title, cell) => {
    expect(loadStations(`Name,Lat,Lon,${title}\nA,1,2,${cell}`).warnings).toEqual([]);
  });

  it.each([
    "X,Y,Z,name\n13,55.5,5,A",
    'WKT,name\n"POINT Z (13 55.5 5)",A',
    "Callsign;Grid square;Alt\nA;jo65;5",
    "Name,Lat,Lon,Locator,Alt\nA,,,JO65,5",
  ])("give a position in %j", (text) => {
    expect(loadStations(text)).toMatchObject({
      stations: [{ name: "A", latDeg: 55.5, lonDeg: 13, altM: 5 }],
      warnings: [],
    });
  });

  it("may have a row of dashes below them, as a Markdown table has", () => {
    expect(loadStations("| Name | Lat | Lon |\n| --- | --- | --- |\n| A | 1 | 2 |")).toMatchObject({
      stations: [{ name: "A" }],
      warnings: [],
    });
  });

  it("of coordinates win over a locator, with a warning if it is far off", () => {
    expect(loadStations("Name,Lat,Lon,Locator\nA,41.7,72.7,FN31pr")).toMatchObject({
      stations: [{ lonDeg: 72.7 }],
      warnings: [expect.stringContaining('s:2: "FN31pr" under "Locator" is far from the coordinates')],
    });
    expect(() => loadStations("Name,Locator\nA,JZ65")).toThrow(
      's:2: "JZ65" under "Locator" is no Maidenhead locator',
    );
  });
});

describe("GeoJSON", () => {
  const hill = point([10, 60], { name: "Hill" });

  it("takes a height and an antenna from properties, and a name from an id", () => {
    const feature = {
      ...point([10, 60, 0], { ele: null, elevation: 150, antenna: { type: "fixed", beamwidthDeg: 9 } }),
      id: "H1",
    };
    expect(one(JSON.stringify(feature))).toMatchObject({
      name: "H1",
      latDeg: 60,
      lonDeg: 10,
      altM: 150,
      antenna: { type: "fixed", beamwidthDeg: 9 },
    });
  });

  it("takes a MultiPoint of one, and skips other shapes with a warning", () => {
    const shaped = (name, type, coordinates) => ({
      type: "Feature",
      properties: { Name: name },
      geometry: { type, coordinates },
    });
    const text = featureCollection(
      hill,
      shaped("Fence", "LineString", [
        [1, 2],
        [3, 4],
      ]),
      shaped("Dale", "MultiPoint", [[5, 6]]),
    );
    expect(loadStations(text)).toMatchObject({
      stations: [{ name: "Hill" }, { name: "Dale", latDeg: 6 }],
      warnings: ['s:3, feature 2: this is a "LineString" and not one point, so it was skipped.'],
    });
  });

  it("is no config for having a property named constellation", () => {
    const text = featureCollection(point([1, 2], { name: "A", constellation: "QZSS" }));
    expect(checkFile(scratchFile("s", text), {}).ignored).toEqual(["constellation"]);
  });

  it.each([
    [
      featureCollection(hill, { ...hill, properties: { name: "B" }, geometry: null }),
      "s:3, feature 2: there is no value under",
    ],
    [featureCollection(point([10, 60], { name: "A", lat: 10, lon: 60 })), "s:2, feature 1: the columns"],
    [featureCollection(point([10, 60], {})), 's: no station has a "Name" or the like'],
    [featureCollection(), "s: the file holds no point"],
    [
      featureCollection(hill).replace(
        '"features"',
        '"crs":{"properties":{"name":"urn:ogc:def:crs:EPSG::3857"}},$&',
      ),
      "s:1: the coordinates are in",
    ],
    [`// mine\n${featureCollection(hill)}`, "s:1: this is a comment, and JSON has none"],
    [featureCollection(hill).replace("\n]", ",\n]"), "s:3: this is no valid JSON"],
    [
      featureCollection(hill).replace('"Hill"', "[".repeat(100_000)),
      "s:2: this is nested more than 32 levels",
    ],
    [
      featureCollection(...Array(10_001).fill(hill)),
      "s:10002, feature 10001: there are more than 10000 stations",
    ],
    [
      featureCollection(...Array.from({ length: 1001 }, (_, at) => point([1, 2], { [`p${at}`]: 1 }))),
      "more than 1000 properties",
    ],
  ])("is refused with its place and cause: %#", (text, message) => {
    expect(() => quietly(text)).toThrow(message);
  });
});

describe("KML", () => {
  it("is read as Google Earth and GDAL write it", () => {
    const text = kml(
      `<Placemark><name><![CDATA[A <1>]]></name><LookAt><longitude>1</longitude><latitude>2</latitude></LookAt>
      <ExtendedData><SchemaData><SimpleData name="Alt (m)">150</SimpleData></SchemaData></ExtendedData>
      <MultiGeometry><Point><gx:drawOrder>1</gx:drawOrder><coordinates>\n\t10.5, 60.25,0\n</coordinates></Point></MultiGeometry></Placemark>`,
    );
    expect(loadStations(text)).toMatchObject({
      stations: [{ name: "A <1>", latDeg: 60.25, lonDeg: 10.5, altM: 150 }],
      warnings: [],
    });
  });

  it("warns of a path, a link and a height above the ground", () => {
    const text = kml(
      placemark("Mast", "1,2,30").replace("<Point>", "$&<altitudeMode>relativeToGround</altitudeMode>"),
      "<Placemark><name>Road</name><LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark>",
      "<NetworkLink><Link><href>more.kml</href></Link></NetworkLink>",
    );
    expect(loadStations(text).warnings).toEqual(
      [
        's:3: the height of "Mast" is above the ground',
        's:4: "Road" is a LineString',
        's:5: the link to "more.kml" is not followed',
      ].map((part) => expect.stringContaining(part)),
    );
  });

  it("in a KMZ may have a part for each layer", () => {
    const link = "<NetworkLink><Link><href>layers/a.kml</href></Link></NetworkLink>";
    const zip = zipOf({ "doc.kml": kml(link), "layers/a.kml": kmlOf(SITES), "__MACOSX/._doc.kml": "\0\x05" });
    expect(loadStations(zip)).toEqual(loadStations(csvOf(SITES)));
  });

  it.each([
    [
      kml(placemark("A", "1,2"), placemark("B", "10,5,60,25")),
      's:4: the coordinates must be longitude,latitude or longitude,latitude,height, not "10,5,60,25".',
    ],
    [kml(placemark("A", "1,2").replace("</name>", "")), "s:3: this is no valid XML"],
    [kml().replace("<kml", '<!DOCTYPE a [<!ENTITY b "c">]><kml'), "s:2: entities are not read"],
    [kml(`${"<Folder>".repeat(40)}${"</Folder>".repeat(40)}`), "s: this is nested more than 32 levels"],
    [zipOf({ "doc.kml": kml(placemark("A", "1,95")) }), 's, part "doc.kml":3: "95" under'],
    [
      zipOf({ "doc.kml": kml(" ".repeat(8 * MEBIBYTE)) }),
      "s: the file unpacks to more than the limit of 8 MiB",
    ],
  ])("is refused with its place and cause: %#", (content, message) => {
    expect(() => quietly(content)).toThrow(message);
  });
});

describe("a .qth file", () => {
  it("of Gpredict is one station, named after the file", () => {
    const text =
      "[QTH]\nLOCATION=Ridge, Norway\nLAT=60.125\nLON=-10.5\nALT=150\nWX=ENGM\nQTH_TYPE=0\nGPSD_PORT=2947\n";
    expect(loadStations(text, "LA1X.qth")).toMatchObject({
      stations: [{ name: "LA1X", latDeg: 60.125, lonDeg: -10.5, altM: 150 }],
      warnings: [],
    });
    expect(checkFile(scratchFile("s", text), {}).ignored).toEqual([
      "LOCATION",
      "WX",
      "QTH_TYPE",
      "GPSD_PORT",
    ]);
    expect(() => quietly(`${text}LAT=1`)).toThrow('s:9: "LAT" is given twice');
    expect(() => quietly("[QTH]\nLAT=1")).toThrow('no station has a "Longitude"');
  });

  it("of PREDICT counts longitude west, and says so", () => {
    expect(loadStations("K0AB\n 40.5\n 105.25\n 1500\n")).toMatchObject({
      stations: [{ name: "K0AB", latDeg: 40.5, lonDeg: -105.25, altM: 1500 }],
      warnings: [expect.stringContaining("positive to the west")],
    });
  });
});

describe("a workbook", () => {
  const HEADER = ["Name", "Lat", "Lon", "Alt"];
  const sheet = (...cells) => workbook({ Sites: [HEADER, cells] });

  it("keeps its numbers apart from text with decimal commas", () => {
    expect(one(sheet("A", "69,5", "18,75", 2.855))).toMatchObject({ latDeg: 69.5, altM: 2.855 });
    expect(() => one(sheet("A", 69.5, 18.75, "2,850"))).toThrow(
      "may have a decimal mark or a thousands separator",
    );
  });

  it("reads an angle that is stored as a time, and one with a unit in its format", () => {
    const hours = { xml: `s="${STYLE.hours}"><v>${33.51 / 24}</v>` };
    expect(one(sheet("A", hours, { xml: `s="${STYLE.degrees}"><v>1.5</v>` }))).toMatchObject({
      latDeg: 33.51,
      lonDeg: 1.5,
    });
  });

  it("counts a hemisphere or feet that only a number's format shows", () => {
    const cell = (style, value) => ({ xml: `s="${style}"><v>${value}</v>` });
    expect(
      one(sheet("A", cell(STYLE.south, 33.45), cell(STYLE.eastWest, -70.5), cell(STYLE.feet, 1000))),
    ).toMatchObject({
      latDeg: -33.45,
      lonDeg: -70.5,
      altM: expect.closeTo(304.8),
    });
  });

  it("takes a formula's 0 for its result, unless the workbook says that it is yet to be calculated", () => {
    const sheets = { Sites: [HEADER, ["A", { xml: "><f>1-1</f><v>0</v>" }, 2]] };
    expect(one(workbook(sheets))).toMatchObject({ latDeg: 0 });
    expect(() => one(workbook(sheets, "", '<calcPr fullCalcOnLoad="1"/>'))).toThrow("never calculated");
  });

  it("reads formatted text and the results of formulas", () => {
    const name = {
      xml: 't="inlineStr"><is><r><t xml:space="preserve">Big </t></r><r><t>Hill</t></r><rPh><t>x</t></rPh></is>',
    };
    expect(one(sheet(name, { xml: "><f>1+1</f><v>2</v>" }, 3, null, "a note"))).toMatchObject({
      name: "Big Hill",
      latDeg: 2,
    });
  });

  it("gives a merged cell's value to each of its rows", () => {
    const rows = [
      ["Name", "Lat", "Lon", "Role"],
      ["A", 1, 2, "gateway"],
      ["B", 3, 4],
      ["C", 5, 6],
    ];
    const { stations } = loadStations(
      workbook({ Sites: rows }, '<mergeCells><mergeCell ref="D2:D3"/></mergeCells>'),
    );
    expect(stations.map(({ role }) => role)).toEqual(["gateway", "gateway", "terminal"]);
  });

  it("reads the first visible sheet of stations and warns of another, or the one that is named", () => {
    const book = workbook({
      "Old*": [HEADER, ["X", 1, 2]],
      North: [HEADER, ["N", 1, 2]],
      South: [HEADER, ["S", 1, 2]],
    });
    expect(loadStations(book)).toMatchObject({
      stations: [{ name: "N" }],
      warnings: [expect.stringContaining('s, sheet "South", row 1: this sheet lists stations too')],
    });
    expect(loadStations(book, "s", { sheet: "South" })).toMatchObject({
      stations: [{ name: "S" }],
      warnings: [],
    });
    expect(() => loadStations(book, "s", { sheet: "Suoth" })).toThrow('Did you mean "South"?');
    expect(() => loadStations(csvOf(SITES), "s", { sheet: "South" })).toThrow("this is no workbook");
  });

  it.each([
    [
      sheet("A", { xml: `s="${STYLE.date}"><v>46</v>` }, 2),
      's, sheet "Sites", row 2: "(a date, day 46)" under "Lat" is no angle',
    ],
    [sheet("A", 1, 2, { xml: "><f>B2*2</f>" }), '"(a formula that was never calculated)" under "Alt"'],
    [sheet("A", { xml: 't="e"><v>#REF!</v>' }, 2), '"#REF!" under "Lat"'],
    [sheet("A", { xml: 't="s"><v>99</v>' }, 2), "this workbook is damaged"],
    [workbook({ Sites: [["a", "b"]] }), "in every visible sheet, none of the first 100 rows is the header"],
    [sheet("x".repeat(32 * MEBIBYTE)), "s: the file unpacks to more than the limit of 32 MiB"],
  ])("is refused with its place and cause: %#", (content, message) => {
    expect(() => quietly(content)).toThrow(message);
  });

  it("with any byte changed gives the same stations or an InputError", () => {
    const book = workbook({ Sites: rowsOf(SITES) });
    const expected = quietly(book).stations;
    fc.assert(
      fc.property(fc.noBias(fc.nat(book.length - 1)), fc.integer({ min: 1, max: 255 }), (at, bits) => {
        const changed = Buffer.from(book);
        changed[at] ^= bits;
        let outcome: unknown;
        try {
          outcome = quietly(changed).stations;
        } catch (error) {
          outcome = error instanceof InputError ? expected : error;
        }
        expect(outcome).toEqual(expected);
      }),
      { numRuns: 300 },
    );
  });
});
