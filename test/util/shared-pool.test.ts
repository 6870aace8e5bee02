import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { SharedPool } from '../../src/util/shared-pool';

const { signal } = new AbortController();

function twoPools() {
  const counts = { alive: 0, most: 0, started: 0 };
  const create = () =>
    new SharedPool(2, {
      start() {
        counts.most = Math.max(counts.most, ++counts.alive);
        return ++counts.started;
      },
      end: () => setTimeout(5).then(() => counts.alive--),
    });
  return { counts, voices: create(), drawers: create() };
}

test('two pools hold no more members than one, and a member with more jobs keeps its place', async () => {
  const { counts, voices, drawers } = twoPools();
  const work = async (pool: SharedPool<number>) => {
    for (let job = 0; job < 10; job++) {
      const member = await pool.acquire(signal);
      await setTimeout(10);
      pool.release(member);
      await setTimeout(5);
    }
  };
  await Promise.all([voices, voices, drawers, drawers].map(work));
  await Promise.all([voices.close(), drawers.close()]);
  expect(counts).toMatchObject({ alive: 0, most: 2 });
  expect(counts.started).toBeLessThanOrEqual(4);
});

test('a wait for room can be aborted, and a member that has ended leaves room', async () => {
  const { voices, drawers } = twoPools();
  const [first] = [await voices.acquire(signal), await voices.acquire(signal)];
  await expect(drawers.acquire(AbortSignal.timeout(50))).rejects.toThrow('timeout');
  voices.forget(first);
  expect(voices.release(first)).toBe(false);
  expect(await drawers.acquire(signal)).toBe(3);
  await Promise.all([voices.close(), drawers.close()]);
});

test('after a member that leaves its memory, another kind takes half of the limit', async () => {
  const { voices } = twoPools();
  const drawers = new SharedPool(2, { start: () => 0, end: async () => {}, leavesMemory: true });
  await drawers.acquire(signal);
  await drawers.close();
  const first = await voices.acquire(signal);
  await expect(voices.acquire(AbortSignal.timeout(50))).rejects.toThrow('timeout');
  const next = voices.acquire(signal);
  voices.release(first);
  expect(await next).toBe(first);
  await voices.close();
});
