// Unpacks the .lzma format, which makes the core 30% smaller than gzip does. Browsers cannot read it, and the libraries
// that can would hold the page for several times as long, in one piece.

const HEADER_BYTES = 13;
/** Between pauses, so that the page stays responsive. */
const SLICE_BYTES = 2 ** 17;
/** States below this follow a literal. */
const AFTER_MATCH = 7;
const LONGEST_MODELLED_SLOT = 13;

/** Adaptive probabilities of a zero bit, in 2048ths. */
const model = (size: number) => new Uint16Array(size).fill(1024);

class RangeDecoder {
  private readonly bytes: Uint8Array;
  private at = HEADER_BYTES + 5;
  /** Unsigned, but held as signed 32-bit numbers, which engines keep in registers. */
  private readonly state = Int32Array.of(-1, 0);

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.state[1] = new DataView(bytes.buffer, bytes.byteOffset).getInt32(HEADER_BYTES + 1);
  }

  bit(odds: Uint16Array, index: number): number {
    const chance = odds[index];
    const bit = this.split(Math.imul(this.state[0] >>> 11, chance), this.state[0]);
    odds[index] = bit ? chance - (chance >> 5) : chance + ((2048 - chance) >> 5);
    return bit;
  }

  /** Bits that are as likely 0 as 1. */
  plain(count: number): number {
    let value = 0;
    while (count--) value = 2 * value + this.split(this.state[0] >>> 1, this.state[0] & ~1);
    return value;
  }

  /** A number whose bits come highest first, each modelled on those before it. */
  tree(odds: Uint16Array, offset: number, bits: number): number {
    let node = 1;
    while (node >> bits === 0) node = 2 * node + this.bit(odds, offset + node);
    return node - (1 << bits);
  }

  reversedTree(odds: Uint16Array, offset: number, bits: number): number {
    let value = 0;
    for (let read = this.tree(odds, offset, bits); bits--; read >>= 1) value = 2 * value + (read & 1);
    return value;
  }

  private split(bound: number, whole: number): number {
    const { state } = this;
    const bit = state[1] >>> 0 < bound >>> 0 ? 0 : 1;
    state[0] = bit ? whole - bound : bound;
    if (bit) state[1] -= bound;
    if (state[0] >>> 24 === 0) {
      state[0] <<= 8;
      state[1] = (state[1] << 8) | this.bytes[this.at++];
    }
    return bit;
  }
}

/** For the format's standard settings: three bits of literal context, and positions modulo four. */
class Unpacker {
  readonly output: Uint8Array<ArrayBuffer>;
  written = 0;
  private readonly coder: RangeDecoder;
  private state = 0;
  /** The last four distances, less one. */
  private readonly recent = new Int32Array(4);
  /** Sixteen for each state: four for "is it a match", four for "is it longer than a byte", and one for each recent distance. */
  private readonly kinds = model(12 * 16);
  private readonly literals = model(8 * 0x300);
  private readonly newLengths = model(512);
  private readonly repeatedLengths = model(512);
  private readonly slots = model(4 * 64);
  private readonly nearBits = model(128);
  private readonly lowestBits = model(16);

  constructor(packed: Uint8Array) {
    this.output = new Uint8Array(new DataView(packed.buffer, packed.byteOffset).getUint32(5, true));
    this.coder = new RangeDecoder(packed);
  }

  step(): void {
    const { coder, kinds, recent, output } = this;
    const base = 16 * this.state;
    const phase = this.written & 3;
    const wasMatch = this.state >= AFTER_MATCH;
    if (!coder.bit(kinds, base + phase)) return this.literal();
    let which = -1;
    while (which < 3 && coder.bit(kinds, base + 9 + which)) which++;
    let length = 1;
    if (which === 0 && !coder.bit(kinds, base + 4 + phase)) this.state = wasMatch ? 11 : 9;
    else {
      length = this.length(which < 0 ? this.newLengths : this.repeatedLengths, phase);
      const distance = which < 0 ? this.distance(length) : recent[which];
      for (let place = which & 3; place > 0; place--) recent[place] = recent[place - 1];
      recent[0] = distance;
      this.state = (wasMatch ? 10 : 7) + (which < 0 ? 0 : 1);
    }
    for (; length--; this.written++) output[this.written] = output[this.written - recent[0] - 1];
  }

  private literal(): void {
    const { coder, literals, output, written, state } = this;
    const base = written ? 0x300 * (output[written - 1] >> 5) : 0;
    // After a match, the byte that would have continued it guides each bit, until one differs.
    let guided = state >= AFTER_MATCH;
    const guide = guided ? output[written - this.recent[0] - 1] : 0;
    let node = 1;
    for (let place = 7; place >= 0; place--) {
      const expected = (guide >> place) & 1;
      const bit = coder.bit(literals, base + node + (guided ? 0x100 << expected : 0));
      guided &&= bit === expected;
      node = 2 * node + bit;
    }
    output[this.written++] = node;
    this.state = state < 4 ? 0 : state - (state < 10 ? 3 : 6);
  }

  private length(odds: Uint16Array, phase: number): number {
    if (!this.coder.bit(odds, 0)) return 2 + this.coder.tree(odds, 16 + 16 * phase, 3);
    if (!this.coder.bit(odds, 1)) return 10 + this.coder.tree(odds, 24 + 16 * phase, 3);
    return 18 + this.coder.tree(odds, 256, 8);
  }

  private distance(length: number): number {
    const slot = this.coder.tree(this.slots, 64 * Math.min(length - 2, 3), 6);
    if (slot < 4) return slot;
    const bits = (slot >> 1) - 1;
    const least = (2 + (slot & 1)) << bits;
    if (slot <= LONGEST_MODELLED_SLOT) return least + this.coder.reversedTree(this.nearBits, least - slot, bits);
    return least + 16 * this.coder.plain(bits - 4) + this.coder.reversedTree(this.lowestBits, 0, 4);
  }
}

export async function unpack(packed: Uint8Array): Promise<Uint8Array<ArrayBuffer>> {
  const unpacker = new Unpacker(packed);
  // A message, because timers are slowed to one a second in a hidden tab.
  const { port1, port2 } = new MessageChannel();
  while (unpacker.written < unpacker.output.length) {
    const end = Math.min(unpacker.written + SLICE_BYTES, unpacker.output.length);
    while (unpacker.written < end) unpacker.step();
    port2.postMessage(null);
    await new Promise((resolve) => (port1.onmessage = resolve));
  }
  port1.close();
  return unpacker.output;
}
