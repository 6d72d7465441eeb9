/**
 * Source of an expression for how many millions of times a second `operation` runs, after a warm-up. Its results are
 * kept in a ring, so that the compiler can drop neither the work nor the allocation.
 */
export const throughputOf = (operation) => `(() => {
  const ring = new Array(64).fill(null);
  const batch = () => { for (let i = 0; i < 100_000; i++) ring[i & 63] = ${operation}; };
  const during = (ms) => {
    const began = performance.now();
    let batches = 0;
    do { batch(); batches++; } while (performance.now() - began < ms);
    return batches / 10 / ((performance.now() - began) / 1000);
  };
  during(200);
  return { rate: during(400), ring };
})()`;
