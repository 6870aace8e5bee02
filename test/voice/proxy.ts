import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { onTestFinished } from 'vitest';

/** A proxy that tunnels to these loopback ports and to nothing else. It notes each tunnel. */
export async function startProxy(ports: number[]) {
  const tunnels: { port: number; authorization?: string }[] = [];
  const proxy = http.createServer().on('connect', (request, client) => {
    const port = ports.find((own) => request.url === `127.0.0.1:${own}`);
    if (port === undefined) return void client.destroy();
    tunnels.push({ port, authorization: request.headers.authorization });
    const target = net.connect(port, '127.0.0.1', () => client.write('HTTP/1.1 200 OK\r\n\r\n'));
    client
      .on('error', () => target.destroy())
      .pipe(target)
      .on('error', () => client.destroy())
      .pipe(client);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close());
  return { address: `127.0.0.1:${(proxy.address() as net.AddressInfo).port}`, tunnels };
}
