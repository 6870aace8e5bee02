import type { Page } from 'playwright';

export const PASSWORD = 'p@ss "w0rd"';

/** Each page calls `tell` with its outcome, which a replay must bring about again. */
interface Case {
  html: string;
  act(page: Page, dir: string): Promise<unknown>;
  steps: object[];
}

const button = (name: string) => ({ role: 'button', name });
const textbox = (name: string) => ({ role: 'textbox', name });

async function type(page: Page, selector: string, text: string) {
  await page.click(selector);
  await page.keyboard.type(text);
}

export const CASES: Record<string, Case> = {
  targets: {
    html: `<button onclick="tell(this.textContent = 'Following')"><b>Follow</b></button>
      <a href="#inbox" onclick="tell('inbox')">Inbox 12</a>
      <table>${['Ada', 'Bob'].map((name) => `<tr><td>${name}<td><button onclick="tell('${name}')">Edit</button>`).join('')}</table>
      <ul><li><input type="checkbox"> Milk<li><input type="checkbox" id="eggs" onchange="tell('eggs')"> Eggs</ul>
      <button hidden>Add</button><button>Add</button><button id="second" onclick="tell('second')">Add</button>
      <div id="plain" onclick="tell('plain')">Say "yes": #1</div><span id="host"></span>
      <i data-testid="star" style="padding:9px" onclick="tell('star')"></i>
      <script>host.attachShadow({ mode: 'open' }).innerHTML = '<button onclick="tell(7)">Deep</button>'</script>`,
    async act(page) {
      for (const selector of [
        'b',
        'a',
        'tr:nth-child(2) button',
        '#eggs',
        '#second',
        '#plain',
        'text=Deep',
        'i',
      ])
        await page.click(selector);
    },
    steps: [
      { click: button('Follow') },
      { click: { role: 'link', name: 'Inbox', exact: false } },
      { click: { ...button('Edit'), within: { role: 'row', hasText: 'Bob' } } },
      { check: { role: 'checkbox', within: { role: 'listitem', hasText: 'Eggs' } } },
      { click: { ...button('Add'), nth: 1 } },
      { click: { text: 'Say "yes": #1' } },
      { click: button('Deep') },
      { click: { testId: 'star' } },
    ],
  },

  fields: {
    html: `<form onsubmit="tell([...new FormData(this).values()].map((value) => value.name ?? value)); return false">
      <input name="a" aria-label="Zip"><textarea name="b" aria-label="Note"></textarea>
      <select name="c" aria-label="Size"><option value="1">Small<option value="2">Large</select>
      <label id="styled"><input name="d" type="checkbox" hidden>Styled</label>
      <label id="news"><input name="e" type="checkbox" checked>Newsletter</label>
      <input name="f" type="range" max="4" aria-label="Stars"><input name="g" type="file" aria-label="Photo"></form>`,
    async act(page, dir) {
      await type(page, '[name=a]', '0079');
      for (const key of ['Backspace', 'Tab', 'a', ':', 'Enter', 'é', 'Tab', 'ArrowDown'])
        await (key === 'é' ? page.keyboard.insertText(key) : page.keyboard.press(key));
      await page.click('#styled');
      await page.click('#news');
      await page.press('[name=f]', 'ArrowRight');
      await page.setInputFiles('[name=g]', `${dir}/photo.txt`);
      await page.click('[name=a]');
      await page.keyboard.press('Enter');
    },
    steps: [
      { fill: textbox('Zip'), value: '007' },
      { fill: textbox('Note'), value: 'a:\né' },
      { select: { role: 'combobox', name: 'Size' }, value: 'Large' },
      { click: { text: 'Styled' } },
      { uncheck: { role: 'checkbox', name: 'Newsletter' } },
      { fill: { role: 'slider', name: 'Stars' }, value: '3' },
      { upload: button('Photo'), files: 'photo.txt' },
      { click: textbox('Zip') },
      { press: 'Enter' },
    ],
  },

  gestures: {
    html: `<style>nav ul { display: none; position: absolute; margin: 0 } nav:hover ul { display: block }</style>
      <p id="cell" ondblclick="tell('twice')" oncontextmenu="tell('menu'); return false">Cell</p>
      <div id="card" draggable="true">Card</div><div id="bin" ondragover="return false" ondrop="tell('dropped')">Bin</div>
      <canvas width="100" height="40" onpointerup="tell([event.offsetX >> 2, event.offsetY >> 2])"></canvas>
      <nav><button>More</button><ul><li><a href="#x" onclick="tell('export')">Export</a></ul></nav>
      <div style="height:2000px"></div>
      <script>onkeydown = (event) => event.key === 'k' && (event.ctrlKey || event.metaKey) && tell('palette ' + scrollY)</script>`,
    async act(page) {
      await page.dblclick('#cell');
      await page.click('#cell', { button: 'right' });
      await page.click('#cell', { modifiers: ['ControlOrMeta'] });
      await page.dragAndDrop('#card', '#bin');
      await page.click('canvas', { position: { x: 10, y: 30 } });
      await page.dragAndDrop('canvas', 'canvas', {
        sourcePosition: { x: 10, y: 10 },
        targetPosition: { x: 82, y: 22 },
      });
      await page.hover('nav button');
      await page.click('nav a');
      await page.mouse.move(500, 300);
      await page.mouse.wheel(0, 300);
      await page.waitForFunction('scrollY === 300');
      await page.evaluate('new Promise(requestAnimationFrame)');
      await page.keyboard.press('ControlOrMeta+k');
    },
    steps: [
      { dblclick: { text: 'Cell' } },
      { click: { text: 'Cell' }, button: 'right' },
      { click: { text: 'Cell' }, modifiers: ['ControlOrMeta'] },
      { drag: { text: 'Card' }, to: { text: 'Bin' } },
      { click: { selector: 'canvas' }, position: { x: 10, y: 30 } },
      {
        drag: { selector: 'canvas' },
        to: { selector: 'canvas' },
        sourcePosition: { x: 10, y: 10 },
        targetPosition: { x: 82, y: 22 },
      },
      { hover: button('More') },
      { click: { role: 'link', name: 'Export' } },
      { scroll: 300 },
      { press: 'ControlOrMeta+k' },
    ],
  },

  places: {
    html: `<iframe title="Card" srcdoc="<button onclick='parent.tell(1)'>Pay</button>"></iframe>
      <a href="/other" target="_blank">Help</a><a href="/other?next">Next</a>`,
    async act(page) {
      await page.frameLocator('iframe').locator('button').click();
      const [popup] = await Promise.all([page.waitForEvent('popup'), page.click('text=Help')]);
      await popup.click('button');
      await popup.close();
      await page.click('text=Next');
      await page.click('button');
      await page.goBack();
    },
    steps: [
      { click: { ...button('Pay'), frame: 'iframe[title="Card"]' } },
      { click: { role: 'link', name: 'Help' } },
      { page: 2 },
      { click: button('Other') },
      { page: 1 },
      { click: { role: 'link', name: 'Next' } },
      { click: button('Other') },
      { goto: '/places' },
    ],
  },

  dialogs: {
    html: `<button onclick="setTimeout(() => box.showModal(), 50)">New</button>
      <dialog id="box" style="width:100vw;height:100vh;margin:0"><p>Sure?</p><button onclick="tell('sent')">Send</button></dialog>`,
    async act(page) {
      await page.click('text=New');
      await page.waitForSelector('dialog:hover');
      await page.click('text=Send');
    },
    steps: [{ click: button('New') }, { click: button('Send') }],
  },

  popups: {
    html: `<button onclick="window.open('/other?popup', '', 'width=400,height=300')">Open</button><button onclick="tell('back')">Done</button>`,
    async act(page) {
      for (let round = 0; round < 2; round++) {
        const [popup] = await Promise.all([page.waitForEvent('popup'), page.click('text=Open')]);
        await popup.click('button');
        await Promise.all([popup.waitForEvent('close'), popup.click('p').catch(() => undefined)]);
      }
      await page.click('text=Done');
    },
    steps: [
      ...Array(2)
        .fill([
          { click: button('Open') },
          { page: 2 },
          { click: button('Other') },
          { click: { text: 'Close' } },
          { page: 1 },
        ])
        .flat(),
      { click: button('Done') },
    ],
  },

  secrets: {
    html: `<form action="/other"><input id="one" name="a" type="password" aria-label="First">
      <button type="button" id="eye" onclick="one.type = 'text'">Show</button>
      <input id="two" type="password" aria-label="Again" oninput="echo.textContent = value"><button type="button" id="echo">-</button>
      <button type="button" id="ask" onclick="tell(prompt('Your password?'))">Ask</button><button id="go">Go</button></form>`,
    async act(page) {
      await page.click('#eye');
      await type(page, '#one', PASSWORD);
      await type(page, '#two', PASSWORD);
      await page.click('#echo');
      page.once('dialog', (dialog) => dialog.accept('s3cond'));
      await page.click('#ask');
      await page.click('#go');
      await page.waitForURL(/other/);
      await page.reload();
    },
    steps: [
      { click: button('Show') },
      { fill: textbox('First'), value: { env: 'DEMO_PASSWORD' } },
      { fill: textbox('Again'), value: { env: 'DEMO_PASSWORD' } },
      { click: { selector: 'body > form:nth-child(1) > button:nth-child(4)' } },
      { dialog: 'accept', value: { env: 'DEMO_PASSWORD_2' } },
      { click: button('Ask') },
      { click: button('Go') },
      { goto: { env: 'DEMO_URL' } },
    ],
  },
};
