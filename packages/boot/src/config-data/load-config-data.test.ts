import fs from 'node:fs';
import path from 'node:path';
import { scratchFolder } from '#testing/scratch';
import { MapPropertySource } from '@vernal/context';
import { detectCloudPlatform } from './cloud-platform';
import { configure, type Setup } from './configure.fixture';
import type { PropertySourceLoader } from './formats/property-source-loader';
import type { ConfigDataLocationResolver } from './locations/config-location';

const APP = 'resources/application.yml';
const importing = (location: string, files = {}): Setup => ({
  files: { [APP]: `spring.config.import: "${location}"`, ...files },
});
const valuesOf = async (setup: Setup, ...names: string[]) => {
  const { environment } = await configure(setup);
  return names.map((name) => environment.getProperty(name));
};

describe('the report', () => {
  test('names what was read, the strongest first', async () => {
    const files = {
      [APP]: 'a: 1\n---\nb: 2',
      'resources/application.properties': 'a=1',
      'config/application-lab.yaml': 'a: 1',
      '.env': 'A=1',
    };
    expect(await configure({ files, additionalProfiles: ['lab'] })).toMatchObject({
      files: ['.env', 'config/application-lab.yaml', 'resources/application.properties', APP],
      warnings: [],
    });
  });

  test('warns of what has no effect or may be misread', async () => {
    const { warnings } = await configure({
      files: {
        'resources/application.properties': 'a=x \nb=y \nc="z"\nd=kept\\ \nspring.config.name=other',
        'resources/application-default.yml': Buffer.from('spring.profiles.group.a: b\nname: Zo\xeb', 'latin1'),
        'src/application.yml': 'a: 1',
        'src/main/resources/application.yml': 'a: 1',
        'application.yml.txt': 'a: 1',
        '.env': Buffer.from('NAME=Zo\xeb', 'latin1'),
      },
    });
    expect(warnings).toMatchSnapshot();
  });
});

describe('imports', () => {
  test('a config tree is read as Kubernetes mounts it, and its values are secrets', async () => {
    const folder = scratchFolder({
      [APP]: 'spring.config.import: configtree:mount/*/',
      'mount/a/..2031/db.user': 'ada\n',
      'mount/a/store.p12': Buffer.from([0, 0, 1, 0, 0]),
      'mount/b/tls/cert': 'one\ntwo\n',
    });
    fs.symlinkSync('..2031/db.user', path.join(folder, 'mount/a/db.user'));
    fs.symlinkSync('.', path.join(folder, 'mount/b/loop'));
    const { environment } = await configure({ folder });
    expect(['db.user', 'tls.cert', '2031.db.user'].map((name) => environment.getProperty(name))).toEqual([
      'ada',
      'one\ntwo\n',
      undefined,
    ]);
    expect(environment.isSecretProperty('db.user')).toBe(true);
  });

  test('a variable can hold a whole file', async () => {
    const setup = { ...importing('env:ONE,env:TWO[.yaml],optional:env:ABSENT'), env: { ONE: 'a=1\nb=1', TWO: 'b: 2' } };
    expect(await valuesOf(setup, 'a', 'b')).toEqual(['1', '2']);
  });

  test('hints give format and encoding', async () => {
    const setup = importing('file:words[.properties][encoding=windows-1251]', {
      words: Buffer.from('a=\xe4\xe0', 'latin1'),
    });
    expect(await valuesOf(setup, 'a')).toEqual(['да']);
  });

  test('a placeholder without a value does no harm in an optional import or a document that is off', async () => {
    const files = {
      [APP]:
        'a: 1\nspring.config.import: optional:${NO}/a.yml\n---\nspring.config.activate.on-profile: x\nspring.config.import: ${NO}',
    };
    expect(await valuesOf({ files }, 'a')).toEqual(['1']);
  });

  test('a required folder may be empty, or hold only the file of a profile', async () => {
    const setup = importing('file:empty/,classpath:more/', {
      'empty/readme': '',
      'resources/more/application-default.yml': 'a: 1',
    });
    expect(await valuesOf(setup, 'a')).toEqual(['1']);
  });

  test('a starter can add a format', async () => {
    const json: PropertySourceLoader = {
      getFileExtensions: () => ['json'],
      load: (name, resource) => [new MapPropertySource(name, JSON.parse(resource.readText()))],
    };
    const files = { 'resources/application.json': '{"a":1,"b":1}', [APP]: 'b: 2' };
    expect(await valuesOf({ files, loaders: [json] }, 'a', 'b')).toEqual(['1', '2']);
  });

  test('a starter can add a prefix, which sees the properties so far and is asked once', async () => {
    const asked: string[] = [];
    const vault: ConfigDataLocationResolver = {
      prefix: 'vault:',
      async resolve(location, { environment }) {
        asked.push(location);
        return location === 'shop'
          ? [new MapPropertySource('vault', { a: environment.getProperty('address'), b: 'plain' })]
          : undefined;
      },
      resolveProfileSpecific: (location, profile) =>
        location === 'shop' ? [new MapPropertySource('vault', { b: profile })] : undefined,
    };
    const files = { [APP]: 'address: here\nspring.config.import: vault:shop,optional:vault:absent' };
    expect(await valuesOf({ files, resolvers: [vault] }, 'a', 'b')).toEqual(['here', 'default']);
    expect(asked).toEqual(['absent', 'shop']);
  });

  test('a missing one names the line that asks for it', async () => {
    await expect(configure(importing('extra.yml'))).rejects.toThrowErrorMatchingSnapshot();
  });

  const chain = Object.fromEntries(
    Array.from({ length: 60 }, (_, i) => [`resources/${i}.properties`, `spring.config.import=${i + 1}.properties`]),
  );

  test.each([
    ['env:ABSENT', 'CONFIG_LOCATION_MISSING'],
    ['configtree:absent/', 'CONFIG_LOCATION_MISSING'],
    ['file:absent/*/', 'CONFIG_LOCATION_MISSING'],
    ['configtree:mount', 'must end with "/"'],
    ['file:*/*/', 'single wildcard'],
    ['file:conf/*.yml', 'single wildcard'],
    ['classpath*:a.yml', 'classpath wildcards'],
    ['a.toml', 'CONFIG_FORMAT_UNKNOWN'],
    ['${NO}.yml', 'PLACEHOLDER_UNRESOLVED'],
    ['configserver:https://me:hunter2@config', 'configserver:https://******@config'],
    ['0.properties', 'CONFIG_IMPORTS_TOO_DEEP'],
    ['many.properties', 'CONFIG_DOCUMENT_LIMIT'],
  ])('%s is refused', async (location, message) => {
    const files = {
      ...(location === '0.properties' && chain),
      'resources/many.properties': 'a=1\n#---\n'.repeat(2001),
    };
    await expect(configure(importing(location, files))).rejects.toThrow(message);
  });
});

describe('profiles', () => {
  test('additional ones come first, and groups may nest and loop', async () => {
    const files = {
      [APP]: 'spring.profiles:\n  active: live\n  group:\n    live: [db, liveMq]\n    db: live,pool\n    liveMq: ü',
    };
    const { environment } = await configure({ files, additionalProfiles: ['extra'] });
    expect(environment.getActiveProfiles()).toEqual(['extra', 'live', 'db', 'pool', 'liveMq', 'ü']);
  });

  test('a file beats the default properties in choosing them', async () => {
    const { environment } = await configure({
      files: { [APP]: 'spring.profiles.active: file' },
      defaultProperties: { 'spring.profiles.active': 'default' },
    });
    expect(environment.getActiveProfiles()).toEqual(['file']);
  });

  test.each([
    ['spring.profiles: lab', /spring.config.activate.on-profile/],
    ['spring.profiles: [lab]', /CONFIG_PROPERTY_RETIRED/],
    ['spring.profiles.active: ../lab', /PROFILE_INVALID/],
    ['spring.profiles.active: a,,b', /empty profile/],
    ['spring.profiles.group.a: b c', /PROFILE_INVALID/],
    ['spring.profiles.active: ${NO}', /PLACEHOLDER_UNRESOLVED/],
    ['spring.profiles.group.a: b\nspring.config.activate.on-profile: a', /CONFIG_PROPERTY_INACTIVE/],
    ['spring.config.activate.on-cloud-platform: moon', /one of none, cloud_foundry/],
  ])('%j is refused with its line', async (content, message) => {
    const outcome = configure({ files: { [APP]: content } });
    await expect(outcome).rejects.toThrow(message);
    await expect(outcome).rejects.toThrow('application.yml:1:');
  });
});

describe('cloud platforms', () => {
  const files = {
    [APP]: [
      'spring.config.activate.on-cloud-platform: kubernetes\nplace: pod',
      'spring.config.activate.on-cloud-platform: none\nplace: desk',
    ].join('\n---\n'),
  };

  test.each([
    [{ KUBERNETES_SERVICE_HOST: 'h', KUBERNETES_SERVICE_PORT: '1' }, 'kubernetes'],
    [{ KUBERNETES_SERVICE_HOST: 'h' }, undefined],
    [{ DYNO: 'web.1' }, 'heroku'],
    [{ AWS_EXECUTION_ENV: 'AWS_ECS_FARGATE' }, 'aws_ecs'],
    [{ DYNO: 'web.1', SPRING_MAIN_CLOUDPLATFORM: 'CLOUD-FOUNDRY' }, 'cloud_foundry'],
  ])('%j is %s', async (env, platform) => {
    expect(detectCloudPlatform((await configure({ env })).environment)).toBe(platform);
  });

  test('a document for a platform applies there only', async () => {
    expect(await valuesOf({ files }, 'place')).toEqual(['desk']);
    expect(await valuesOf({ files, args: ['--spring.main.cloud-platform=kubernetes'] }, 'place')).toEqual(['pod']);
  });
});
