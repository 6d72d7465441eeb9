import { Service } from '@vernal/context';
import { AfterReturning, AfterThrowing, Aspect, Before } from '../index';
import { start, warnings } from '../context.fixture';

class Jam extends Error {}
class Sack {}

@Service()
class Mill {
  text() {
    return 'flour';
  }
  async weight() {
    return await Promise.resolve(3);
  }
  sack() {
    return new Sack();
  }
  date() {
    return new Date();
  }
  nothing() {}
  jam() {
    throw new Jam();
  }
  stall() {
    throw new RangeError();
  }
}

async function heardBy(aspect) {
  const context = await start(Mill, aspect);
  for (const name of ['text', 'weight', 'sack', 'date', 'nothing', 'jam', 'stall'])
    await Promise.resolve()
      .then(() => context.getBean(Mill)[name]())
      .catch(() => {});
  return context.getBean<{ heard: unknown[] }>(aspect).heard;
}

const pointcut = 'within(Mill)';

test('the named parameter gets the outcome wherever it stands, and its type narrows the advice', async () => {
  @Aspect()
  class Watch {
    heard = [];
    @AfterReturning({ pointcut, returning: 'made' }) text(made: string) {
      this.heard.push(made);
    }
    @AfterReturning({ pointcut, returning: 'kilos' }) number(kilos: number, call) {
      this.heard.push(`${call} ${kilos}`);
    }
    @AfterReturning({ pointcut, returning: 'sack' }) sack(call, sack: Sack) {
      this.heard.push(`${call} ${sack.constructor.name}`);
    }
    @AfterThrowing({ pointcut, throwing: 'jam' }) jam(jam: Jam) {
      this.heard.push(jam);
    }
  }
  expect(await heardBy(Watch)).toEqual(['flour', 'Mill.weight() 3', 'Mill.sack() Sack', expect.any(Jam)]);
  expect(warnings).toEqual([]);
});

test('Error and unknown take every outcome, as does advice that names no parameter', async () => {
  @Aspect()
  class Watch {
    heard = [0, 0, 0];
    @AfterReturning({ pointcut, returning: '_made' }) any(_made: unknown) {
      this.heard[0]++;
    }
    @AfterThrowing({ pointcut, throwing: '_error' }) failed(_error: Error) {
      this.heard[1]++;
    }
    @AfterReturning(pointcut) plain(_call, _made: string) {
      this.heard[2]++;
    }
  }
  expect(await heardBy(Watch)).toEqual([5, 2, 5]);
});

test('a name that no parameter has, and an option of another kind of advice, get warnings', async () => {
  @Aspect()
  class Watch {
    heard = [];
    @Before({ pointcut, returning: 'made' }) first() {}
    @AfterReturning({ pointcut: 'execution(* text(..))', returning: 'mdae' }) last(_call, made) {
      this.heard.push(made);
    }
  }
  expect(await heardBy(Watch)).toEqual(['flour']);
  expect(warnings).toEqual([
    expect.stringContaining('Watch.first() has "returning", which means nothing to @Before'),
    expect.stringContaining('Watch.last() has no parameter "mdae"'),
  ]);
});
