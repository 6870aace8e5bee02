/** What recording and rendering add to tests of real applications, and how their videos are encoded. */
import { reportSizeAndFidelity } from '../lib/encoding.mjs';
import { interleave, ratio, ratioRow, row, seconds } from '../lib/figures.mjs';
import { timeFastEncode } from '../lib/media.mjs';
import { filmCold, playwright, specFile } from '../lib/screenwright.mjs';
import { prepareDjango } from '../servers/django.mjs';
import { JUPYTER_TOKEN, prepareJupyter } from '../servers/jupyter.mjs';
import { withServer } from '../servers/python.mjs';

const beforeEndOfTest = ({ ms, afterTestsMs }) => ms - afterTestsMs;

async function measureApp(name, spec, prepare, runs) {
  const onFreshServer = (run) =>
    withServer(prepare, (url) => run(spec, specFile(spec), { env: { BENCH_URL: url, JUPYTER_TOKEN } }));
  const rounds = await interleave(name, runs, {
    plain: () => onFreshServer(playwright),
    async cold() {
      const video = await onFreshServer(filmCold);
      return { ...video, veryfastMs: (await timeFastEncode(video.file)).ms };
    },
  });

  const share = (label, pick, detail = seconds(rounds, pick)) =>
    row(
      `${name}: ${label}`,
      ratio(rounds, (round) => pick(round) / round.cold.durationMs),
      detail,
    );
  share(
    "what a cold run adds, against the video's length",
    ({ cold, plain }) => cold.ms - plain.ms,
    `${seconds(rounds, ({ cold }) => cold.ms)} recorded, ${seconds(rounds, ({ plain }) => plain.ms)} unrecorded, ` +
      `for ${seconds(rounds, ({ cold }) => cold.durationMs)} of video`,
  );
  share('of that, recording', ({ cold, plain }) => beforeEndOfTest(cold) - beforeEndOfTest(plain));
  share('of that, render', ({ cold, plain }) => cold.afterTestsMs - plain.afterTestsMs);
  share('the floor, were no core ever idle', ({ cold, plain }) => cold.floorMs - plain.ms);

  const times = rounds.map(({ cold }) => ({ render: cold.afterTestsMs, veryfast: cold.veryfastMs }));
  const label = `${name}: render against a \`veryfast\` CRF 18 re-encode`;
  ratioRow(label, times, ['render', 'veryfast'], seconds, (ms) => ms);
  await reportSizeAndFidelity(name, rounds.at(-1).cold);
}

export const django = ({ runs }) => measureApp('Django', 'django', prepareDjango, runs);
export const jupyter = ({ runs }) => measureApp('JupyterLab', 'jupyter', prepareJupyter, runs);
