// Its members import each other through it.
export * from './axle.js';
export * from './bogie.js';
export { Cart } from './cart.js';
