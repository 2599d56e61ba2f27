// Form fields made from the option declarations, so that the page takes what the command line takes.

import { accept, flagName, type Option } from '../../base/options.js';
import { make } from './dom.js';

type Control = HTMLInputElement | HTMLSelectElement;

export class Fields {
  private readonly controls = new Map<string, [Control, Option<unknown>]>();

  /** `starts` are values to begin with, in place of the defaults. */
  constructor(
    container: HTMLElement,
    options: Readonly<Record<string, Option<unknown>>>,
    starts: Readonly<Record<string, string>> = {},
  ) {
    const labels = Object.entries(options).map(([name, option]) => {
      const choices = option.argument?.includes('|') ? option.argument.split('|') : undefined;
      const control = choices
        ? make('select', {}, ...choices.map((choice) => make('option', {}, choice)))
        : make('input', { type: 'text', autocomplete: 'off', spellcheck: false });
      Object.assign(control, { name, title: option.help, value: starts[name] ?? option.fallback ?? '' });
      this.controls.set(name, [control, option]);
      return make('label', {}, flagName(name).replaceAll('-', ' '), control);
    });
    container.replaceChildren(...labels);
  }

  /** Those that are filled in. A wrong one is marked, and its error is thrown. */
  values(): Record<string, unknown> {
    const values: Record<string, unknown> = {};
    for (const [control] of this.controls.values()) control.removeAttribute('aria-invalid');
    for (const [name, [control, option]] of this.controls) {
      const text = control.value.trim();
      if (text === '') continue;
      control.setAttribute('aria-invalid', 'true');
      values[name] = accept(option, option.fromText?.(text) ?? text, flagName(name).replaceAll('-', ' '));
      control.removeAttribute('aria-invalid');
    }
    return values;
  }

  /** Shows what holds where a field is empty. */
  showDefaults(defaults: object): void {
    for (const [name, value] of Object.entries(defaults))
      this.controls.get(name)?.[0].setAttribute('placeholder', String(value));
  }
}
