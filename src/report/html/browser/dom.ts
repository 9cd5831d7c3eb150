import { printable } from '../../terminal-text.ts';

export type Child = Node | string | false | undefined;
type Attributes = Record<string, string | boolean | undefined>;

const toNodes = (children: readonly Child[]) =>
  children.flatMap((child) => (child ? [typeof child === 'string' ? printable(child) : child] : []));

/** Makes an element. Every string reaches the page through here or `fill`, as text with its hidden characters shown. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes))
    if (typeof value === 'string' || value) made.setAttribute(name, value === true ? '' : printable(value));
  fill(made, ...children);
  return made;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...toNodes(children));
}

export function button(attributes: Attributes, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const made = element('button', { type: 'button', ...attributes }, ...children);
  made.addEventListener('click', onClick);
  return made;
}
