/** Says what one feature has come to under the compiler at hand. */
export abstract class Probe {
  abstract find(): object | Promise<object>;
}
