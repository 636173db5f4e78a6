/** Words that the demo's products and business customers are put together from. */

export const GOODS: readonly (readonly [name: string, category: string | null, cents: number])[] = [
  ["Mug", "Kitchen", 650],
  ["Teapot", "Kitchen", 2400],
  ["Serving Bowl", "Kitchen", 1800],
  ["Chopping Board", "Kitchen", 1500],
  ["Storage Jar", "Kitchen", 550],
  ["Table Lamp", "Lighting", 4200],
  ["Lantern", "Lighting", 1950],
  ["Candle Holder", "Lighting", 450],
  ["Notebook", "Stationery", 395],
  ["Pencil Case", "Stationery", 495],
  ["Desk Tidy", "Stationery", 1100],
  ["Planter", "Garden", 1250],
  ["Watering Can", "Garden", 2100],
  ["Bird Feeder", "Garden", 995],
  ["Cushion", "Textiles", 1750],
  ["Tea Towel", "Textiles", 425],
  ["Picnic Blanket", "Textiles", 3400],
  ["Spinning Top", "Toys", 295],
  ["Jigsaw", "Toys", 1095],
  ["Gift Box", null, 150],
];

export const COLOURS = [
  "Sage",
  "Ochre",
  "Indigo",
  "Ivory",
  "Slate",
  "Coral",
  "Plum",
  "Teal",
  "Rust",
  "Crème",
];
export const STYLES = [
  "Classic",
  "Striped",
  "Dotted",
  "Mini",
  "Large",
  "Nordic",
  "Vintage",
  "Floral",
  "Plain",
  "Café",
];

export const PLACES = [
  ...["Harbour", "Willow", "Juniper", "Old Mill", "Beacon", "Étoile", "Fjord", "Meadow", "Copper", "Linden"],
  ...[
    "Orchard",
    "Granite",
    "Saffron",
    "Northgate",
    "Riverside",
    "Alpenblick",
    "Tidewater",
    "Bramble",
    "Solana",
    "Kestrel",
  ],
];

export const TRADES = [
  ...[
    "Gifts",
    "Homeware",
    "Interiors",
    "Garden Centre",
    "Books",
    "Café",
    "Market",
    "Trading",
    "Hotel",
    "Studio",
  ],
  ...[
    "Emporium",
    "Florist",
    "Hardware",
    "Stationers",
    "Toy Shop",
    "Bakery",
    "Gallery",
    "Outfitters",
    "Pantry",
    "Supply",
  ],
];

export const COUNTRIES = [
  ...["United Kingdom", "United Kingdom", "United Kingdom", "Germany", "Germany", "France", "Netherlands"],
  ...["Ireland", "Spain", "Norway", "Portugal", null],
];
