import { post } from '../host.js';

const PAINT = [
  'fill',
  'fill-opacity',
  'stroke',
  'stroke-width',
  'stroke-opacity',
  'stroke-dasharray',
  'stroke-linecap',
  'stroke-linejoin',
  'paint-order',
  'font-family',
  'font-size',
  'font-weight',
  'font-style',
  'text-anchor',
];

/** Saves the drawing with the theme's colours written into it, and without the marks of selection and focus. */
export function saveSvg(drawing: SVGSVGElement, name: string): void {
  const copy = drawing.cloneNode(true) as SVGSVGElement;
  const originals = [drawing, ...drawing.querySelectorAll('*')];
  [copy, ...copy.querySelectorAll('*')].forEach((element, index) => {
    const original = originals[index];
    if (original.matches('.on-screen')) return element.remove();
    const style = getComputedStyle(original);
    const inherited = index === 0 ? undefined : getComputedStyle(original.parentElement!);
    for (const attribute of ['class', 'style', 'tabindex']) element.removeAttribute(attribute);
    for (const property of PAINT) {
      const value = style.getPropertyValue(property);
      if (value !== inherited?.getPropertyValue(property)) element.setAttribute(property, portable(value));
    }
  });
  const { x, y, width, height } = drawing.viewBox.baseVal;
  const paper = document.createElementNS(drawing.namespaceURI, 'rect');
  for (const element of [copy, paper]) {
    element.setAttribute('width', String(width));
    element.setAttribute('height', String(height));
  }
  paper.setAttribute('transform', `translate(${x},${y})`);
  paper.setAttribute('fill', getComputedStyle(document.body).backgroundColor);
  copy.prepend(paper);
  post({ type: 'saveSvg', name, svg: new XMLSerializer().serializeToString(copy) });
}

/** Drawing programs read `rgb(…)` and `url(#…)`, but not the forms in which a browser gives mixed colours and links. */
function portable(value: string): string {
  const mixed = /^color\(srgb (\S+) (\S+) ([^\s)]+)/.exec(value);
  if (!mixed) return value.replace(/^url\("[^#]*(#[^"]*)"\)/, 'url($1)');
  return `rgb(${mixed.slice(1).map((share) => Math.round(255 * Number(share)))})`;
}
