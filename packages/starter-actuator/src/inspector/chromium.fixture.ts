import { launchChromium as launch } from '#testing/chromium';

export { describeInChromium } from '#testing/chromium';

export const launchChromium = () => launch(require('playwright-core'));
