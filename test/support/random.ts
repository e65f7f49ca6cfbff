/** A seeded stream of random numbers (the sfc32 generator). Streams with different names are unrelated. */
export class Random {
  private readonly state = new Int32Array(4);
  private spare = 0;
  private hasSpare = false;

  constructor(seed: number, name = "") {
    let hash = 0x811c9dc5;
    for (const letter of name) hash = Math.imul(hash ^ letter.charCodeAt(0), 0x01000193);
    this.state.set([0x9e3779b9, seed, hash, 1]);
    for (let round = 0; round < 20; round++) this.uniform();
  }

  /** Strictly between 0 and 1. */
  uniform(): number {
    const state = this.state;
    const sum = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + sum;
    return ((sum >>> 0) + 0.5) / 4294967296;
  }

  /** Standard normal, by the polar method. */
  normal(): number {
    this.hasSpare = !this.hasSpare;
    if (!this.hasSpare) return this.spare;
    for (;;) {
      const across = 2 * this.uniform() - 1;
      const up = 2 * this.uniform() - 1;
      const square = across * across + up * up;
      if (square >= 1) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      this.spare = up * scale;
      return across * scale;
    }
  }

  chance(probability: number): boolean {
    return this.uniform() < probability;
  }

  /** Rounded, as a term sheet would print it. */
  between(low: number, high: number, decimals = 4): number {
    return round(low + (high - low) * this.uniform(), decimals);
  }

  /** As likely to fall in each doubling. */
  logBetween(low: number, high: number, decimals = 4): number {
    return round(low * (high / low) ** this.uniform(), decimals);
  }

  /** Both ends included. */
  integer(low: number, high: number): number {
    return low + Math.floor((high - low + 1) * this.uniform());
  }

  pick<Choice>(choices: readonly Choice[]): Choice {
    return choices[this.integer(0, choices.length - 1)];
  }
}

export function round(value: number, decimals: number): number {
  return Number(value.toFixed(decimals));
}
