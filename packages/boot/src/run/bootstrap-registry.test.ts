import { token } from '@vernal/boot';
import { BootstrapRegistry } from './bootstrap-registry';

const VAULT = token('vault');

test('the last registration is made once, and cannot be replaced after its use', () => {
  const registry = new BootstrapRegistry();
  registry.register(VAULT, () => 'replaced');
  registry.register(VAULT, () => ({ url: 'vault' }));
  expect(registry.get(VAULT)).toEqual({ url: 'vault' });
  expect(registry.get(VAULT)).toBe(registry.get(VAULT));
  expect(() => registry.register(VAULT, () => 'late')).toThrow('vault has been used');
});

test('registerIfAbsent() leaves an earlier registration alone', () => {
  const registry = new BootstrapRegistry();
  registry.registerIfAbsent(VAULT, () => 'earlier');
  registry.registerIfAbsent(VAULT, () => 'later');
  expect(registry.get(VAULT)).toBe('earlier');
});

test('asking for what nobody registered says where to register it', () => {
  expect(() => new BootstrapRegistry().get(VAULT)).toThrow('BootstrapRegistryInitializer');
});
