import { ConversionError } from './conversion-error';

/** The suffixes of a data size. Each is 1024 times the one before. */
export type DataUnit = 'B' | 'KB' | 'MB' | 'GB' | 'TB';

const BYTES = { TB: 2 ** 40, GB: 2 ** 30, MB: 2 ** 20, KB: 2 ** 10, B: 1 } as const;
const SIZE = /^([+-]?\d+(?:\.\d+)?)\s*(B|[KMGT]I?B)?$/;
const EXPECTED = 'a size in whole bytes, such as 512B, 64KB or 10MB';

/** A number of bytes. A kilobyte is 1024 of them. */
export class DataSize {
  private readonly bytes: number;

  /** The same as {@link DataSize.ofBytes}. */
  constructor(bytes: number) {
    if (!Number.isSafeInteger(bytes)) throw new ConversionError(EXPECTED);
    this.bytes = bytes || 0;
  }

  /** A fraction of a larger unit is rounded to whole bytes. */
  static of(amount: number, unit: DataUnit): DataSize {
    return new DataSize(unit === 'B' ? amount : Math.round(amount * BYTES[unit]));
  }

  static ofBytes(bytes: number): DataSize {
    return new DataSize(bytes);
  }

  static ofKilobytes(kilobytes: number): DataSize {
    return DataSize.of(kilobytes, 'KB');
  }

  static ofMegabytes(megabytes: number): DataSize {
    return DataSize.of(megabytes, 'MB');
  }

  static ofGigabytes(gigabytes: number): DataSize {
    return DataSize.of(gigabytes, 'GB');
  }

  static ofTerabytes(terabytes: number): DataSize {
    return DataSize.of(terabytes, 'TB');
  }

  /** Reads `10MB`, `10 mb` or `10MiB`. A number without a suffix counts in `defaultUnit`. */
  static parse(text: string, defaultUnit: DataUnit = 'B'): DataSize {
    const [, amount, unit = defaultUnit] = SIZE.exec(text.trim().toUpperCase()) ?? [];
    if (amount === undefined) throw new ConversionError(EXPECTED);
    return DataSize.of(Number(amount), unit.replace('I', '') as DataUnit);
  }

  toBytes(): number {
    return this.bytes;
  }

  /** Whole kilobytes; the rest is dropped. So it is for the larger units. */
  toKilobytes(): number {
    return Math.trunc(this.bytes / BYTES.KB);
  }

  toMegabytes(): number {
    return Math.trunc(this.bytes / BYTES.MB);
  }

  toGigabytes(): number {
    return Math.trunc(this.bytes / BYTES.GB);
  }

  toTerabytes(): number {
    return Math.trunc(this.bytes / BYTES.TB);
  }

  isNegative(): boolean {
    return this.bytes < 0;
  }

  /** In the largest unit that holds it exactly, such as `10MB`. */
  toString(): string {
    if (this.bytes === 0) return '0B';
    const [unit, size] = Object.entries(BYTES).find(([, bytes]) => this.bytes % bytes === 0)!;
    return `${this.bytes / size}${unit}`;
  }

  toJSON(): string {
    return this.toString();
  }
}
