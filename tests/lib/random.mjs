// Seeded random choices, for property tests and generated data.
export class Random {
  constructor(seed) {
    this.state = seed;
  }

  // In [0, 1), by SplitMix32.
  random() {
    let mixed = (this.state = (this.state + 0x9e3779b9) | 0);
    mixed = Math.imul(mixed ^ (mixed >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  }

  below(count) {
    return Math.floor(this.random() * count);
  }

  chance(probability) {
    return this.random() < probability;
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  // From `least` to `most` results of `make`.
  several(least, most, make) {
    return Array.from({ length: least + this.below(most - least + 1) }, (_, index) => make(index));
  }
}
