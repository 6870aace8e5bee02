import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { subtitleOptionsSchema } from '../../src/config/subtitles';
import { readSubtitles, TextFileError, writeSubtitles } from '../../src/subtitles';
import { cuesFromFile } from '../../src/subtitles/from-file';

const cues = [
  { startMs: 1000, endMs: 3500, text: 'Café “Zürich” costs €5.' },
  { startMs: 4000, endMs: 6000, text: 'Two lines, with a comma\nand a dash – here.' },
];
const [first, second] = cues.map((cue) => cue.text);
const srt = `1\n00:00:01,000 --> 00:00:03,500\n${first}\n\n2\n00:00:04,000 --> 00:00:06,000\n${second}\n`;
const vtt = `WEBVTT - Demo\nKind: captions\n\nNOTE checked\ntwice\n\nSTYLE\n::cue { color: red }\n\nintro\n00:01.000 --> 00:03.500 line:0 align:start\n<v Anna><c.loud>${first}</c>\n\n00:04.000 --> 00:06.000\n<00:04.500>${second}\n`;
const ass = `[Script Info]\n; a comment\nTitle: Demo\n\n[V4+ Styles]\nFormat: Name, Fontname\nStyle: Default,Arial\n\n[Events]\nFormat: Layer, Start, End, Style, Text\nComment: 0,0:00:00.00,0:00:09.00,Default,unseen\nDialogue: 0,0:00:04.00,0:00:06.00,Default,${second.replace('\n', '\\N')}\nDialogue: 0,0:00:01.00,0:00:03.50,Default,{\\an8\\b1}${first}{\\p1}m 0 0 l 9 9{\\p0}\n`;
const samples = { srt, vtt, ass };

const oneCue = (text) => `1\n00:00:01,000 --> 00:00:03,000\n${text}\n`;

describe.each(Object.entries(samples))('%s', (format, text) => {
  test.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a BOM', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', iconv.encode(text, 'utf-16le', { addBOM: true })],
    ['UTF-16BE', iconv.encode(text, 'utf-16be', { addBOM: true })],
    ['UTF-16 with no BOM', iconv.encode(text, 'utf-16le')],
    ['CRLF', Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(text.replaceAll('\n', '\r'))],
    ['CR CR LF', Buffer.from(text.replaceAll('\n', '\r\r\n'))],
    ['spaces after each line', Buffer.from(text.replaceAll('\n', ' \t\n'))],
    ['blank lines around it', Buffer.from(`\n\n${text}\n\n\x1a`)],
    ['no last line end', Buffer.from(text.trimEnd())],
  ])('reads with %s', (_, bytes) => expect(readSubtitles(bytes)).toEqual({ format, cues, warnings: [] }));

  test('any damage gives sound cues, or an error with a line of the file', () => {
    const scrap = fc.oneof(
      fc.uint8Array({ maxLength: 4 }),
      fc
        .constantFrom('\n', '\n\n', '-->', ':', ',', '99', '-', '{', '<', '&#xd800;', '[Events]', 'Format:')
        .map((mark) => Buffer.from(mark)),
    );
    const edits = fc.array(fc.tuple(fc.nat(text.length), fc.nat(12), scrap), { minLength: 1, maxLength: 4 });
    const property = fc.property(edits, (changes) => {
      const bytes = changes.reduce(
        (all, [at, cut, put]) => Buffer.concat([all.subarray(0, at), put, all.subarray(at + cut)]),
        Buffer.from(text),
      );
      let read: typeof cues;
      try {
        read = readSubtitles(bytes).cues;
      } catch (error) {
        expect(error).toBeInstanceOf(TextFileError);
        expect(error.line).toBeLessThanOrEqual(bytes.toString('latin1').split(/[\r\n]/).length);
        return;
      }
      for (const cue of read) expect(cue.text.isWellFormed()).toBe(true);
      expect(readSubtitles(writeSubtitles(read, 'vtt')).cues).toEqual(read);
    });
    fc.assert(property, { seed: 7, numRuns: 1200 });
  });
});

test.each([
  ['dots for commas', srt.replace(/,(?=\d{3})/g, '.')],
  ['no numbers', srt.replace(/^\d\n/gm, '')],
  ['no blank lines', srt.replace('\n\n', '\n')],
  ['a blank line after every line', srt.replaceAll('\n', '\n\n')],
  ['short times', srt.replaceAll('00:00:0', '0:0:').replace(',500', ',5')],
  ['an arrow that an editor corrected', srt.replaceAll('-->', '–>')],
  ['coordinates', srt.replace('03,500', '03,500  X1:40 X2:600 Y1:20 Y2:50')],
  ['styling', srt.replace(first, `{\\an8}<font color="#ff0000"><i>${first}</i></font>`)],
  ['commas for dots in WebVTT', vtt.replace('01.000', '01,000')],
  ['commas for dots in ASS', ass.replace('03.50', '03,50')],
])('a file with %s reads the same', (_, text) => {
  expect(readSubtitles(text)).toMatchObject({ cues, warnings: [] });
});

describe.each(['srt', 'vtt'])('entities in %s', (format) => {
  test.each([
    ['Na&iuml;ve &reg; &pound;3 &frac12; &Omega; &NotEqualTilde;', 'Naïve ® £3 ½ Ω ≂̸'],
    ['&#233; &#xE9; &#X1F600; &#55357;&#56832; &#150; &#xd800; &#9999999999;', 'é é 😀 😀 – \ufffd \ufffd'],
    ['&amp;eacute; &#38;lt; &amp;#233; &lt;i&gt; &#92;h &#123;Y:i}', '&eacute; &lt; &#233; <i> \\h {Y:i}'],
    ['R&D &notes; &constructor; /?a=1&copy=2', 'R&D &notes; &constructor; /?a=1&copy=2'],
  ])('%s', (written, text) => {
    const read = readSubtitles((format === 'vtt' ? 'WEBVTT\n\n' : '') + oneCue(written)).cues;
    expect(read).toMatchObject([{ text }]);
    expect(readSubtitles(writeSubtitles(read, format)).cues).toEqual(read);
  });
});

test.each([
  ['5\\hkm\\Nfar', '5\u00a0km\nfar'],
  ['{Y:i}{y:b,u}{C:$0000FF}{f:Times New Roman}{S:20}{P:0}{o:10,20}{H:Cyrillic}Hi', 'Hi'],
  ['{\\pos(10,20)\\c&H00FF00&}Hi{\\p1}m 0 0 l 9 9{\\p0}!', 'Hi!'],
  ['{name} {a:1} {y: 2} {s:text} {c:d} {"f":1} {}', '{name} {a:1} {y: 2} {s:text} {c:d} {"f":1} {}'],
])('SRT drops codes and keeps text: %s', (written, text) => {
  expect(readSubtitles(oneCue(written)).cues).toMatchObject([{ text }]);
});

test.each([' align: center', ' middle', ' line=0 :5 size:', ' position:50%,nowhere', 'align:start'])(
  'WebVTT ignores the cue setting "%s"',
  (setting) => {
    expect(readSubtitles(vtt.replace('06.000', `06.000${setting}`))).toMatchObject({ cues, warnings: [] });
  },
);

test('WebVTT text on the line of its times gives a warning', () => {
  expect(readSubtitles('WEBVTT\n\n00:01.000 --> 00:02.000 Hi there\n').warnings).toEqual([
    expect.stringContaining('line 3: the cue has words after its times'),
  ]);
});

test('stray lines are left out, with a warning', () => {
  const file = readSubtitles(`My demo\n\n${srt}\nThe end\n`, { name: 'a.srt' });
  expect(file.cues).toEqual(cues);
  expect(file.warnings).toEqual([
    'a.srt, line 1: "My demo" belongs to no cue, and is left out.',
    'a.srt, line 12: "The end" belongs to no cue, and is left out.',
  ]);
});

test.each([
  ['windows-1252', first],
  ['windows-1250', 'Kliknij przycisk, aby wysłać fakturę do klienta. Płatność już dotarła.'],
  ['windows-1251', 'Нажмите кнопку, чтобы отправить счёт клиенту.'],
  ['windows-1253', 'Πατήστε το κουμπί για να στείλετε το τιμολόγιο.'],
  ['windows-1254', 'Faturayı müşteriye göndermek için düğmeye tıklayın.'],
  ['windows-1255', 'לחצו על הכפתור כדי לשלוח את החשבונית ללקוח.'],
  ['windows-1256', 'اضغط على الزر لإرسال الفاتورة إلى العميل.'],
  ['shift_jis', 'ボタンをクリックして、請求書を送信してください。'],
  ['gb18030', '请点击按钮，然后把发票发送给我们的客户。'],
  ['euc-kr', '버튼을 클릭하여 고객에게 청구서를 보내세요.'],
])('%s is guessed, with a warning, or given', (encoding, text) => {
  const bytes = iconv.encode(oneCue(text), encoding);
  const warnings = [expect.stringContaining(`line 3: the file is not UTF-8, and was read as ${encoding}`)];
  expect(readSubtitles(bytes)).toMatchObject({ cues: [{ text }], warnings });
  expect(readSubtitles(bytes, { encoding })).toMatchObject({ cues: [{ text }], warnings: [] });
});

test.each([
  [srt.replace('00:00:06', '00:00:66'), 'line 6: "00:00:66,000" is not a time'],
  [srt.replace('00:00:06', '990:00:06'), 'line 6: "990:00:06,000" is not a time'],
  [srt.replace('00:00:06', '00:00:02'), 'line 6: the cue ends at 00:00:02,000, before it starts'],
  [srt.replace('04,000 -->', '04,000'), 'line 6: "00:00:04,000 00:00:06,000" is not a line of times'],
  [srt.replace(/00:00:04.*\n/, ''), 'line 6: cue 2 has "Two lines, with a comma" in place of its times'],
  [vtt.replace('00:06.000', 'soon'), 'line 14: "soon" is not a time'],
  [ass.replace('0:00:06.00', 'x'), 'line 12: "x" is not a time'],
  [`${ass}Dialogue: 0,0:00:07.00`, 'line 14: the dialogue has 2 of its 5 fields'],
  ['<html>Not found</html>', 'line 1: found "<html>Not found</html>" and no cue'],
  [srt.replace('Two', 'T\0wo'), 'line 7: this is not plain text'],
])('a broken file is refused with its line (%#)', (text, message) => {
  expect(() => readSubtitles(Buffer.from(text), { name: 'a' })).toThrow(`a, ${message}`);
});

describe('subtitles.file', () => {
  const load = (text, options = {}) =>
    cuesFromFile(
      Buffer.from(text),
      { width: 1080, height: 1920 },
      subtitleOptionsSchema.parse({ file: 'a.srt', ...options }),
    );

  test('is shifted, and broken again for the picture', () => {
    expect(load(oneCue('When the customer pays, it turns green.'), { offset: -400 }).cues).toMatchObject([
      { startMs: 600, endMs: 2600, text: 'When the customer pays,\nit turns green.' },
    ]);
  });

  test('stacks cues that overlap', () => {
    const text = `${oneCue('One')}\n2\n00:00:02,000 --> 00:00:04,000\nTwo\n`;
    expect(load(text).cues.map((cue) => [cue.startMs, cue.text])).toEqual([
      [1000, 'One'],
      [2000, 'One\nTwo'],
      [3000, 'Two'],
    ]);
  });

  test('never shows nothing in silence', () => {
    expect(() => load('')).toThrow('a.srt: the file has no subtitles');
    expect(() => load(srt, { encoding: 'klingon' })).toThrow('"klingon" is no encoding');
    expect(load(srt, { offset: -9000 }).warnings).toEqual([expect.stringContaining('every cue before')]);
  });
});
