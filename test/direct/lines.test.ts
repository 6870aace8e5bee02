import { describe, expect, test } from 'vitest';
import { direct } from '../../src/direct/direct';
import { splitIntoClauses } from '../../src/direct/lines/clauses';
import { box, Script } from './staging';

const row = (index) => box(100 + 300 * (index % 3), 100 + 70 * (index % 5), 200, 30);
const open = () => new Script().navigate();
const tailMs = (edit) => ((edit.actions.at(-1).frame - edit.narration[0].endFrame) * 1000) / edit.fps;
const fillForm = (script) =>
  script
    .fill(row(0), 17, { name: 'Customer' })
    .fill(row(1), 13, { name: 'Subject' })
    .act('check', row(2), { name: 'Urgent' })
    .click(row(3), undefined, { name: 'Send' });
const form = (text, durationMs) => {
  const script = open();
  return script.say(text, durationMs, () => fillForm(script));
};
/** For each piece of speech, the position of the first action after its start. A line may start 1.5 s late. */
const actionsOf = ({ narration, actions }) =>
  narration[0].pieces.map(({ startFrame }, index) =>
    actions.slice(1).findIndex(({ frame }) => frame + (index === 0 ? 45 : 0) >= startFrame),
  );
const lateMs = ({ narration, actions }) => (narration[0].startFrame - actions[1].frame) / 0.03;

describe('a line over a block', () => {
  test.each([true, false])('ends with the last action, and its subtitles follow (voice: %s)', (voice) => {
    const script = form('Fill it in, and send it.', 1500);
    if (!voice) script.speech.clear();
    const edit = script.edit();
    expect(edit.narration).toHaveLength(1);
    expect(actionsOf(edit)).toEqual(voice ? [0, 3] : []);
    expect(lateMs(edit)).toBeLessThanOrEqual(1500);
    expect(Math.abs(tailMs(edit))).toBeLessThan(1500);
    expect(edit.cues.map(({ text }) => text)).toEqual(['Fill it in,', 'and send it.']);
    expect((edit.cues[1].startMs * 30) / 1000).toBeGreaterThan(edit.actions[3].frame);
    expect(edit.warnings).toEqual([]);
  });

  test('starts later to shorten a pause within a sentence, through which its subtitle stays', () => {
    const pauseMs = ({ narration: [{ pieces }] }) =>
      (pieces[1].startFrame - pieces[0].startFrame) / 0.03 - pieces[0].toMs;
    const clauses = form('Fill it in, and send it.', 1500).edit();
    expect(Math.abs(pauseMs(clauses) - 2500)).toBeLessThan(1000 / 30);
    expect(lateMs(clauses)).toBeLessThan(600);
    expect(clauses.cues[0].endMs).toBe(clauses.cues[1].startMs);
    const sentences = form('Fill it in. Then send it.', 1500).edit();
    expect(pauseMs(sentences)).toBeGreaterThan(pauseMs(clauses) + 1000);
    expect(sentences.narration[0].startFrame).toBeLessThan(sentences.actions[1].frame);
  });

  test.each(['Fill it in, and send it.', 'Start, please, add a subject, and send it.'])(
    'of several clauses starts at most 1.5 s after the first action, however long the block: %s',
    (text) => {
      for (const count of [1, 2, 3]) {
        const script = open();
        script.say(text, 1500, () => Array.from({ length: count }, () => fillForm(script)));
        expect(lateMs(script.edit())).toBeLessThanOrEqual(1500);
      }
    },
  );

  test.each([
    ['at once', (script) => script.footage('result', [row(4)])],
    ['after a spinner', (script) => script.footage('result', [row(1)], 24).footage('result', [row(4)])],
    ['with a new page', (script) => script.footage('navigation')],
  ])('has a last clause that names no action heard as the result shows: %s', (_, react) => {
    const script = open();
    const { narration, tracks } = script
      .say('Pick a month, and the total changes.', 2200, () =>
        react(script.click(row(0)).act('click', row(1), { name: 'May' })).add({
          type: 'assertion',
          target: row(4),
        }),
      )
      .edit();
    const leadMs = (tracks.screens.at(-1).startFrame - narration[0].pieces[1].startFrame) / 0.03;
    expect(leadMs).toSatisfy((ms) => ms > -100 && ms <= 300);
  });

  test('times its last clause by a large change that nothing asserts, which waits for the ripple', () => {
    const script = open();
    const { narration, tracks } = script
      .say('Pick a month, and the total changes.', 2200, () =>
        script.click(row(0)).click(row(1), [script.whole()], { name: 'May' }),
      )
      .edit();
    const leadMs = (tracks.screens.at(-1).startFrame - narration[0].pieces[1].startFrame) / 0.03;
    expect(leadMs).toSatisfy((ms) => ms > -100 && ms <= 300);
  });

  test('has each clause at the action that it names, and plays all of its speech once', () => {
    const edit = form('Start here, add a subject, and send it.', 1900).edit();
    expect(actionsOf(edit)).toEqual([0, 1, 3]);
    const edges = edit.narration[0].pieces.flatMap(({ fromMs, toMs }) => [fromMs, toMs]);
    expect(edges).toEqual([0, edges[1], edges[1], edges[3], edges[3], 1900]);
    expect(actionsOf(form('Start here, and mark it urgent.', 1900).edit())).toEqual([0, 2]);
  });

  test('is matched by its original when it is translated', () => {
    const script = form('Hier anfangen, dann als eilig markieren.', 2400);
    const { options } = script.stage();
    const take = { version: 1, title: '', fps: 30, pictures: script.pictures, events: script.events };
    const placed = (originalEvents) => actionsOf(direct({ ...script, take, options, originalEvents }));
    expect(placed(form('Start here, and mark it urgent.', 1).events)).toEqual([0, 2]);
    expect(placed(undefined)).toEqual([0, 3]);
  });

  test('makes an action wait for a clause that comes late', () => {
    const script = open();
    const edit = script
      .say('Open the menu that holds every one of the settings, and save.', 6000, () =>
        script.click(row(0)).click(row(1), undefined, { name: 'Save' }),
      )
      .edit();
    expect(edit.narration[0].pieces).toHaveLength(1);
    expect(Math.abs(tailMs(edit))).toBeLessThan(1500);
  });

  test('with one clause quickens the block, by half at most, and starts later', () => {
    const length = ({ actions }) => actions.at(-1).frame - actions[1].frame;
    const edit = form('This takes only a moment.', 1500).edit();
    const speed = length(fillForm(open()).edit()) / length(edit);
    expect(speed).toBeGreaterThan(1.2);
    expect(speed).toBeLessThan(1.55);
    expect(tailMs(edit)).toBeLessThan(1500);
    expect(edit.warnings).toEqual([]);
    expect(length(form('This takes only a moment.', 9000).edit())).toBe(length(fillForm(open()).edit()));
  });

  test.each([
    ['Watch this.', /"Watch this\." ends [\d.]+ s before the last action.*split its block/],
    ['Watch this, and that is all.', /waits [\d.]+ s for its actions/],
  ])('warns when that is not enough: %s', (text, warning) => {
    const script = open();
    const { warnings } = script.say(text, 1200, () => fillForm(fillForm(fillForm(script)))).edit();
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });

  test('is cut in a silence, and a recording nowhere else', () => {
    const cuts = (text, pauses, isRecording) =>
      splitIntoClauses(text, { durationMs: 2000, words: [], pauses }, isRecording).map(
        ({ startMs }) => startMs,
      );
    expect(cuts('Fill it in, and send it.', [{ startMs: 1000, endMs: 1200 }], true)).toEqual([0, 1160]);
    expect(cuts('Fill it in, and send it.', [], true)).toEqual([0]);
    expect(cuts('First, pay $1,200.50 to Dr. Lee.', [], false)).toEqual([0]);
    expect(cuts('名前を入力して、送信します。', [], false)).toHaveLength(2);
  });
});

describe('steps', () => {
  const step = (script, title, body, depth = 0) => {
    script.add({ type: 'step', title, depth });
    body();
    return script.add({ type: 'step-end', depth });
  };

  test('that only load or assert get a chapter, and a caption within it', () => {
    const script = new Script();
    step(script, 'Open the shop', () => script.navigate());
    step(script, 'The basket is empty', () => script.add({ type: 'assertion' }));
    step(script, 'Nothing to see', () => {});
    step(script, 'Add an item', () => script.click(row(0)));
    step(script, 'The item is in the basket', () => script.add({ type: 'assertion', target: row(1) }));
    const { scenes, cues, frameCount } = script.edit();
    const titles = ['Open the shop', 'The basket is empty', 'Add an item', 'The item is in the basket'];
    expect([scenes.map(({ title }) => title), cues.map(({ text }) => text)]).toEqual([titles, titles]);
    for (const [index, { startMs, endMs }] of cues.entries()) {
      expect(endMs - startMs).toBeGreaterThan(834);
      expect(Math.round(startMs * 0.03)).toBeGreaterThanOrEqual(scenes[index].startFrame);
      if (index > 0)
        expect(Math.round(endMs * 0.03)).toBeLessThanOrEqual(scenes[index + 1]?.startFrame ?? frameCount);
    }
  });

  test.each([true, false])(
    'keep their caption to the end, in cues of 7 s at most (with ends: %s)',
    (hasEnds) => {
      const script = open();
      step(script, 'Fill in both forms', () => fillForm(fillForm(script)));
      if (hasEnds) script.click(row(0));
      else script.events.pop();
      const { tracks, cues, actions } = script.edit();
      const { endFrame } = tracks.subtitles.at(-1);
      expect(endFrame).toBeGreaterThan(actions[8].frame + 10);
      expect(endFrame).toBeLessThan(actions[9]?.frame ?? Infinity);
      expect(Math.round(cues.at(-1).endMs * 0.03)).toBe(endFrame);
      expect(Math.max(...cues.map(({ startMs, endMs }) => endMs - startMs))).toBeLessThanOrEqual(7000);
    },
  );

  test('get their caption back after an inner step', () => {
    const script = open();
    step(script, 'Outer', () =>
      step(script.click(row(0)), 'Inner', () => script.click(row(1)), 1).click(row(2)),
    );
    expect(script.edit().cues.map(({ text }) => text)).toEqual(['Outer', 'Inner', 'Outer']);
  });

  test('move their caption away from each action in turn', () => {
    const script = open();
    step(script, 'Use both bars', () =>
      script.fill(box(540, 40, 200, 30), 20).fill(box(540, 685, 200, 30), 20),
    );
    const { subtitles } = script.edit({ zoom: false }).tracks;
    expect(subtitles.map(({ position }) => position)).toEqual(['bottom', 'top']);
  });
});

describe('the opening', () => {
  const shown = (script) => {
    const { tracks, pictures, posterFrame } = script.click(row(0)).edit();
    const at = (frame) =>
      Number(pictures[tracks.screens.findLast((each) => each.startFrame <= frame).screen.picture].image);
    return { first: at(0), poster: at(posterFrame) };
  };

  test('is the page as the spec first acts on it', () => {
    const loading = open()
      .add({ type: 'assertion', target: row(0) })
      .footage('result')
      .footage('navigation');
    expect(shown(loading)).toEqual({ first: 2, poster: 2 });
    const narrated = new Script();
    narrated.say('This is the app.', 2000, () => narrated.navigate()).footage('result');
    expect(shown(narrated)).toEqual({ first: 1, poster: 1 });
  });

  test('keeps a page that is narrated or watched before it changes', () => {
    expect(shown(open().say('It loads.', 900).footage('result'))).toEqual({ first: 0, poster: 1 });
    expect(shown(open().footage('wait', undefined, 5))).toEqual({ first: 0, poster: 5 });
    expect(shown(open().navigate())).toEqual({ first: 0, poster: 0 });
  });
});
