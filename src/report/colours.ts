/** Okabe and Ito's colours, which people with colour blindness can tell apart, and then some of Tol's. */
const COLOURS = [
  ...['0,114,178', '213,94,0', '0,158,115', '204,121,167', '230,159,0', '86,180,233'],
  ...['51,34,136', '153,153,51', '136,34,85', '136,136,136'],
];

export const COLOUR_COUNT = COLOURS.length;

export function colourOf(index: number, opacity = 1): string {
  return `rgba(${COLOURS[index % COLOURS.length]},${opacity})`;
}
