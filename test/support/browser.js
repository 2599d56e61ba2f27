import { chromium } from 'playwright-core';
import { afterAll } from 'vitest';
import { onPath } from './system.js';

const executablePath =
  process.env.CHROMIUM ?? ['chromium', 'chromium-browser', 'google-chrome'].map(onPath).find(Boolean);
let browser;
afterAll(() => browser?.close());

/** The software adapters of WebGL and WebGPU are turned on. No name resolves, so a request cannot leave this computer. */
const ARGS = [
  '--disable-background-networking',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--enable-unsafe-webgpu',
  '--use-webgpu-adapter=swiftshader',
];

/** A page, and the lists of what it complains of and asks the network for. */
export async function watchedPage(context, options) {
  context.skip(!executablePath, 'Chromium is not on PATH, and CHROMIUM is not set');
  browser ??= await chromium.launch({ executablePath, args: ARGS });
  const page = await browser.newPage(options);
  context.onTestFinished(() => page.close());
  const [errors, requests] = [[], []];
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('request', (request) => /^(file|data|blob):/.test(request.url()) || requests.push(request.url()));
  return { page, errors, requests };
}

export function offlinePage(context) {
  return watchedPage(context, { offline: true });
}
