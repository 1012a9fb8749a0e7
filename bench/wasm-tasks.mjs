// What is run against the wasm build, in Node and in a page alike. It imports nothing, so that it adds nothing to start-up.

/** With `samples`, it goes on to solve that many times to warm up and as many again, and adds the latter's median time. */
export async function solve(library, { command, problem, samples = 0 }) {
  const { effective, error, errors, cycles, bounds, image, tortuosity } = await library[command](problem);
  const times = [];
  for (let sample = 0; sample < 2 * samples; sample++) {
    const started = performance.now();
    await library[command](problem);
    if (sample >= samples) times.push((performance.now() - started) / 1000);
  }
  return { effective, error, errors, cycles, bounds, image, tortuosity, seconds: times.sort((a, b) => a - b)[samples >> 1] };
}

/** The best GFLOP/s of twenty spells, on one core. The calls are short, so that the engine can optimise between them. */
export function kernelPeak({ kernelWork }) {
  const rates = Array.from({ length: 20 }, () => {
    const started = performance.now();
    let flops = 0;
    while (performance.now() - started < 50) flops += kernelWork(20);
    return flops / (performance.now() - started) / 1e6;
  });
  return Math.max(...rates);
}
