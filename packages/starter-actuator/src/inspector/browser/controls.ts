import { h } from './dom';

export interface View {
  readonly element: HTMLElement;
  /** Called each time the view is shown, with what the address names in it. */
  open?(subject: string | undefined): void;
}

export interface Search {
  readonly element: HTMLInputElement;
  /** Whether each word of the query is in one of the texts. */
  readonly matches: (...texts: (string | undefined)[]) => boolean;
}

export function search(label: string, onChange: () => void): Search {
  const element = h('input', { type: 'search', placeholder: label, 'aria-label': label }) as HTMLInputElement;
  let words: string[] = [];
  element.addEventListener('input', () => {
    words = element.value.toLowerCase().split(/\s+/).filter(Boolean);
    onChange();
  });
  const matches: Search['matches'] = (...texts) => words.every((w) => texts.some((t) => t?.toLowerCase().includes(w)));
  return { element, matches };
}

/** A row of buttons of which one is pressed, at first the first. */
export function choice<const Option extends string>(
  options: readonly Option[],
  onChange: () => void,
): { readonly element: HTMLElement; value: Option } {
  const state = { element: h('div.choice', { role: 'group' }), value: options[0]! };
  for (const option of options) {
    const element = button(option, () => {
      state.value = option;
      for (const other of state.element.children) other.ariaPressed = String(other === element);
      onChange();
    });
    element.ariaPressed = String(option === state.value);
    state.element.append(element);
  }
  return state;
}

export function button(label: string, onClick: () => void, title?: string): HTMLElement {
  const element = h('button', { type: 'button', title }, label);
  element.addEventListener('click', onClick);
  return element;
}

export function beanAddress(name: string): string {
  return `#beans/${encodeURIComponent(name)}`;
}

export function millis(ms: number): string {
  return ms >= 1000 ? `${(ms / 1000).toFixed(2)} s` : `${ms.toFixed(ms >= 100 ? 0 : 1)} ms`;
}

export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${amount.toLocaleString('en')} ${amount === 1 ? noun : plural}`;
}

/** The class that colours a time. */
export function heat(ms = 0): string {
  return ms >= 100 ? 'hot' : ms >= 10 ? 'warm' : '';
}
