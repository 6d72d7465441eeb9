/** The command that installs one of Vernal's starters and makes it active. Nothing for anyone else's. */
export function addCommand(starter: string): string | undefined {
  const short = /^@vernal\/(?:starter-)?(.+)/.exec(starter)?.[1];
  return short && `\`vernal add ${short}\``;
}
