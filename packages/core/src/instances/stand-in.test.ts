import { standIn } from './stand-in';

class Cart {
  items = 0;
}

test('writes through a stand-in reach the object of that moment', () => {
  const [first, second] = [new Cart(), new Cart()];
  let current = first;
  const cart = standIn(Cart, () => current) as Cart;
  cart.items = 2;
  current = second;
  Object.defineProperty(cart, 'owner', { value: 'Ada', enumerable: true });
  delete cart.items;
  expect([{ ...first }, { ...second }]).toStrictEqual([{ items: 2 }, { owner: 'Ada' }]);
});
