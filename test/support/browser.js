import { chromium } from 'playwright-core';
import { afterAll } from 'vitest';
import { onPath } from './system.js';

const executablePath =
  process.env.CHROMIUM ?? ['chromium', 'chromium-browser', 'google-chrome'].map(onPath).find(Boolean);
let browser;
afterAll(() => browser?.close());

/** A page with no network, and the lists of what it complains of and asks for. */
export async function offlinePage(context) {
  context.skip(!executablePath, 'Chromium is not on PATH, and CHROMIUM is not set');
  const args = ['--disable-background-networking', '--use-angle=swiftshader', '--enable-unsafe-swiftshader'];
  browser ??= await chromium.launch({ executablePath, args });
  const page = await browser.newPage({ offline: true });
  const [errors, requests] = [[], []];
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('request', (request) => /^(file|data|blob):/.test(request.url()) || requests.push(request.url()));
  return { page, errors, requests };
}
