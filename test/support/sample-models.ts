/** Models that the tests of several questions share. */

/** Six pairs of frame and motor fit the budget, with or without lights: steel with any, alloy up to hub, carbon with none. */
export const BIKE = `project Bike {
  enum Frame { steel, alloy, carbon }; enum Motor { none, hub, mid };
  Frame frame; Motor motor; Boolean lights = false;
  Integer framePrice = if frame == Frame::steel then 300 else if frame == Frame::alloy then 500 else 900 endif endif;
  Integer motorPrice = if motor == Motor::none then 0 else if motor == Motor::hub then 400 else 800 endif endif;
  Integer total = framePrice + motorPrice + (if lights then 50 else 0 endif);
  total <= 1200;
}`;

/** Five products: abs, alone or with one of tow and roof, and if without tow also with radio. */
export const EXTRAS = `
  enum Extra { abs, tow, roof, radio, turbo }; setOf(Extra) extras;
  extras.includes(Extra::abs);
  extras.excludes(Extra::turbo);
  extras.includes(Extra::tow) implies extras.size() <= 2;`;

/** Five products: an Ssd of size 1 or 2, or an Hdd of size 1 to 3. */
export const DRIVE = `
  abstract compound Drive { Integer size; size >= 1 and size <= 3; }
  compound Ssd refines Drive { size <= 2; }
  compound Hdd refines Drive { }
  Drive drive;`;

/** Two of the three disks are large enough. */
export const DISKS = `
  compound Disk { Integer size; Integer price; }
  Disk small = { size = 1, price = 40 }; Disk medium = { size = 2, price = 70 }; Disk large = { size = 4, price = 120 };
  freeze { small; medium; large; }
  refTo(Disk) boot;
  refBy(boot).size >= 2;`;

/** Five products. */
export const LAPTOP = {
  "laptop.ivml": `project Laptop {
    enum Cpu { i3, i5, i7 }; enum Screen { small, large }; Cpu cpu; Screen screen; Integer price;
  }`,
  "fits.csv": "cpu,screen\ni3,small\ni5,*\ni7,*\n",
  "prices.csv": "cpu,price\ni3,120\ni5,250\ni7,410\n",
};

export const references = (...names) => names.map((name) => ({ $ref: `P::${name}` }));
export const decided = (configuration, values) => {
  for (const [path, value] of Object.entries(values)) configuration.decide(path, value);
  return configuration;
};
