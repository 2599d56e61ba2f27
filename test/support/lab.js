import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect } from 'vitest';
import { watchedPage } from './browser.js';
import { until } from './sweeps.js';
import { startSpinsat } from './system.js';

/** `spinsat lab`, for the tests of a file. */
export function labServer() {
  const lab = {};
  beforeAll(async () => {
    Object.assign(lab, startSpinsat(['lab']));
    await until(() => lab.output.stdout.includes('\n'));
    [lab.url] = /http:\S+/.exec(lab.output.stdout);
  });
  afterAll(() => lab.child.kill());
  return lab;
}

/** The page, once it has its first formula. `finish` fails if it has complained, or asked for anything after loading. */
export async function openLab(context, url, options) {
  const { page, errors, requests } = await watchedPage(context, options);
  page.setDefaultTimeout(90_000);
  await page.goto(url);
  expect(requests.splice(0).filter((request) => !request.startsWith(url))).toEqual([]);
  const shows = async (id, text) => {
    await page.locator(`#${id}`).filter({ hasText: text }).or(page.locator('#run-error:not(:empty)')).first().waitFor();
    expect(await page.locator(`#${id}`).textContent(), await page.locator('#run-error').textContent()).toMatch(text);
  };
  await shows('run-status', /Ready/);
  return {
    page,
    shows,
    finish: () => expect([errors, requests]).toEqual([[], []]),
    async drop(name, content) {
      const dataTransfer = await page.evaluateHandle(
        ([name, bytes]) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([Uint8Array.from(bytes)], name));
          return transfer;
        },
        [name, [...Buffer.from(content)]],
      );
      await page.dispatchEvent('h1', 'drop', { dataTransfer });
    },
    async set(values) {
      for (const [name, value] of Object.entries(values)) {
        const field = page.locator(name === 'backend' ? '#backend' : `#settings [name=${name}]`);
        if (['backend', 'heuristic', 'preset'].includes(name)) await field.selectOption(value);
        else await field.fill(value).then(() => field.blur());
      }
    },
    async download(selector) {
      const [download] = await Promise.all([page.waitForEvent('download'), page.click(selector)]);
      return readFileSync(await download.path(), 'utf8');
    },
  };
}
