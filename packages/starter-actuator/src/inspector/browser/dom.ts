type Attributes = Readonly<Record<string, string | number | false | undefined>>;
export type Child = Node | string | false | undefined;

/** Makes an element, such as `h('span.name', text)`. Strings become text nodes, so data is never read as markup. */
export function h(selector: string, ...content: (Child | Attributes)[]): HTMLElement {
  const [tag, ...classes] = selector.split('.');
  return fill(document.createElement(tag!), classes, content);
}

export function svg(selector: string, ...content: (Child | Attributes)[]): SVGElement {
  const [tag, ...classes] = selector.split('.');
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag!), classes, content);
}

function fill<E extends Element>(element: E, classes: string[], content: (Child | Attributes)[]): E {
  element.classList.add(...classes.filter(Boolean));
  for (const item of content) {
    if (typeof item === 'string' || item instanceof Node) element.append(item);
    else if (item) {
      for (const [name, value] of Object.entries(item)) {
        if (value !== undefined && value !== false) element.setAttribute(name, String(value));
      }
    }
  }
  return element;
}

/** Replaces the children with a list that may be too long to pass as arguments. */
export function show(parent: Element, children: readonly Child[]): void {
  const fragment = document.createDocumentFragment();
  for (const child of children) if (child) fragment.append(child);
  parent.replaceChildren(fragment);
}

/** The page's policy forbids style attributes, but not setting properties. */
export function styled(element: HTMLElement, style: Partial<CSSStyleDeclaration>): HTMLElement {
  Object.assign(element.style, style);
  return element;
}
