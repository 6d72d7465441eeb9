import { ConversionError } from './conversion-error';
import type { EnumType } from '../metadata/value-type';

type Choice = readonly [name: string, value: string | number];

/** Picks from an enum by value or by name. Case, dashes and underscores only matter between rivals. */
export function parseChoice(given: unknown, type: EnumType | readonly string[]): string | number {
  const choices = choicesOf(type);
  const text = typeof given === 'string' || typeof given === 'number' ? String(given).trim() : '';
  const loose = loosely(text);
  const choice =
    choices.find(([, value]) => String(value) === text) ??
    choices.find(([name]) => name === text) ??
    choices.find((words) => loose && words.some((word) => typeof word === 'string' && loosely(word) === loose));
  if (choice) return choice[1];
  const words = choices.map(([name, value]) => (typeof value === 'string' ? value : name));
  throw new ConversionError(`one of ${words.join(', ')}`);
}

function choicesOf(type: EnumType | readonly string[]): Choice[] {
  if (Array.isArray(type)) return type.map((word: string) => [word, word]);
  const members = type as EnumType;
  // A numeric enum also maps each number back to its name.
  return Object.entries(members).filter(([name, value]) => members[value] !== Number(name) || name === String(value));
}

function loosely(word: string): string {
  return word.toLowerCase().replace(/(?<!^)[-_ ]/g, '');
}
