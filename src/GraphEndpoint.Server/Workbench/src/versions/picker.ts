import './versions.css';
import { h } from '../dom';
import { icon } from '../shell/icons';
import { timeOf, type VersionLog } from './log';
import { isPresent, present, type Viewpoint } from './viewpoint';

/** Chooses the version and the instant that queries see, and says so while that is not the present. */
export class Picker {
  readonly controls: HTMLElement;
  readonly banner: HTMLElement;
  private chosen = present;
  private readonly version = h('select', { 'aria-label': 'Version' });
  private readonly versionField = h('label', { hidden: true }, h('span', null, 'Version'), this.version);
  private readonly validAt = h('input', {
    type: 'text',
    placeholder: 'any time',
    title: 'A date such as 1963-11-22, or a time such as 1963-11-22T18:30:00Z',
    autocomplete: 'off',
    spellcheck: 'false',
  });
  private readonly words = h('p', { role: 'status' });

  constructor(private readonly log: VersionLog, private readonly onChosen: () => void) {
    const onChange = () => this.choose({ asOf: this.version.value, validAt: this.validAt.value.trim() });
    const validAtField = h('label', null, h('span', null, 'Valid at'), this.validAt);
    this.controls = h('div', { class: 'picker', onChange }, this.versionField, validAtField);
    const back = h('button', { class: 'button', onClick: () => this.goBack() }, 'Back to the present');
    this.banner = h('div', { class: 'past', hidden: true }, icon('history'), this.words, back);

    // Other clients write too.
    this.version.addEventListener('focus', () => this.refresh());
    log.onChange(() => this.draw());
  }

  get viewpoint(): Viewpoint {
    return this.chosen;
  }

  /** Runs nothing. */
  set viewpoint(viewpoint: Viewpoint) {
    this.chosen = viewpoint;
    this.validAt.value = viewpoint.validAt;
    this.draw();
  }

  choose(viewpoint: Viewpoint): void {
    this.viewpoint = viewpoint;
    this.onChosen();
  }

  refresh(): void {
    // Run will tell what is wrong with the server.
    this.log.refresh(true).catch(() => undefined);
  }

  private goBack(): void {
    (this.versionField.hidden ? this.validAt : this.version).focus();
    this.choose(present);
  }

  private draw(): void {
    const { asOf, validAt } = this.chosen;
    const listed = this.log.versions.find(({ version }) => String(version) === asOf);
    this.versionField.hidden = !this.log.keepsHistory;
    this.version.replaceChildren(
      h('option', { value: '' }, 'Latest'),
      ...this.log.versions.map(each => h('option', { value: each.version }, `${each.version} · ${timeOf(each).slice(0, -':ss'.length)}`)),
      ...asOf && !listed ? [h('option', { value: asOf }, asOf)] : [],
      ...this.log.hasOlder ? [h('option', { disabled: true }, 'Older ones are in History')] : []);
    this.version.value = asOf;

    const version = /^\d+$/.test(asOf) ? `version ${asOf}` : `the data as of ${asOf}`;
    this.banner.hidden = isPresent(this.chosen);
    this.words.replaceChildren(
      'Showing ',
      asOf ? h('strong', null, version) : 'the latest data',
      listed ? ` of ${timeOf(listed)} UTC` : '',
      ...validAt ? [', as ', h('strong', null, `valid at ${validAt}`)] : [],
      '.');
  }
}
