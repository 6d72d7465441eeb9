import { configure } from './configure.fixture';

test.each([
  ['application.yml', "spring.profiles.active: '@stage@'"],
  ['application.yml', 'info.version: @project.version@'],
  ['application.properties', 'spring.profiles.active=@stage@'],
  ['application.properties', 'spring.config.import=${project.name}.yml'],
])('in %s, %s is refused as what it is', async (file, text) => {
  await expect(configure({ files: { [file]: text } })).rejects.toThrow(/Maven[^]*would (replace|fill) it/);
});

test('tokens in other values get one warning, and other uses of @ get none', async () => {
  const text =
    'mail=ann@example.org\nurl=db://a:b@c@d\npassword=@abc@\nversion=v@project.version@\nhost=db://@db.host@/shop';
  expect((await configure({ files: { 'application.properties': text } })).warnings).toEqual([
    expect.stringMatching(/^application.properties:4:9: the value of version holds a Maven token.* holds for host\.$/),
  ]);
});
