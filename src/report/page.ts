// One HTML file with its figures, their data and Plotly inside. Its policy forbids every request, so it opens offline.

export interface Figure {
  readonly title: string;
  readonly caption: string;
  /** Plotly's traces and layout. Plotly reads some HTML in names, so text from outside goes through `escapeMarkup`. */
  readonly data: readonly object[];
  readonly layout: object;
}

export interface Page {
  readonly title: string;
  readonly paragraphs: readonly string[];
  /** The first row is the head. */
  readonly table: readonly (readonly string[])[];
  readonly figures: readonly Figure[];
}

export function escapeMarkup(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:";

const STYLE = `
  body { font: 15px/1.45 system-ui, sans-serif; color: #1c2127; max-width: 68rem; margin: 1.5rem auto; padding: 0 1rem }
  h1 { font-size: 1.4rem; overflow-wrap: anywhere }
  h2 { font-size: 1.1rem; margin: 2rem 0 0; overflow-wrap: anywhere }
  p { margin: 0.3rem 0; color: #4b5560 }
  .scroll { overflow-x: auto }
  table { border-collapse: collapse; margin-top: 1rem; font-variant-numeric: tabular-nums }
  th, td { text-align: left; padding: 0.3rem 1.2rem 0.3rem 0; border-bottom: 1px solid #d8dde2 }
  .figure { height: 26rem }`;

const SHARED_LAYOUT = {
  margin: { l: 70, r: 90, t: 36, b: 56, autoexpand: false },
  font: { family: 'system-ui, sans-serif', size: 13 },
  showlegend: true,
  legend: { orientation: 'h', x: 0, y: 1, yanchor: 'bottom' },
};

const DRAW = `
  const config = { responsive: true, displaylogo: false, showSendToCloud: false, toImageButtonOptions: { format: 'svg' } };
  const places = document.querySelectorAll('.figure');
  JSON.parse(document.getElementById('figures').textContent).forEach((figure, index) => {
    Plotly.newPlot(places[index], figure.data, figure.layout, config);
  });`;

function element(tag: string, text: string): string {
  return `<${tag}>${escapeMarkup(text)}</${tag}>`;
}

/** `plotly` is the source text of that library. */
export function renderPage({ title, paragraphs, table, figures }: Page, plotly: string): string[] {
  const rows = table.map(
    (row, index) => `<tr>${row.map((cell) => element(index === 0 ? 'th' : 'td', cell)).join('')}</tr>`,
  );
  const plots = figures.map(({ data, layout }) => ({ data, layout: { ...SHARED_LAYOUT, ...layout } }));
  return [
    '<!doctype html><html lang="en"><head><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `${element('title', title)}<link rel="icon" href="data:,"><style>${STYLE}</style></head><body>`,
    element('h1', title),
    ...paragraphs.map((text) => element('p', text)),
    `<div class="scroll"><table>${rows.join('')}</table></div>`,
    ...figures.map(
      (figure) => `${element('h2', figure.title)}${element('p', figure.caption)}<div class="figure"></div>`,
    ),
    // No "<" in the data, so nothing in it can end the element.
    `<script type="application/json" id="figures">${JSON.stringify(plots).replaceAll('<', '\\u003c')}</script>`,
    `<script>${plotly.replace(/<\/(script)/gi, '<\\/$1')}</script>`,
    `<script>${DRAW}</script></body></html>`,
  ].map((line) => `${line}\n`);
}
