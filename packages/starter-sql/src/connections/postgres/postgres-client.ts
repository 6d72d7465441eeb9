import net from 'node:net';
import type pg from 'pg';

const CANCEL_REQUEST = 80_877_102;

/** pg's client, with what it takes to know its state. */
export interface Client extends pg.PoolClient {
  /** The settings that the server has reported, such as `DateStyle`. */
  readonly reported: ReadonlyMap<string, string>;
  /** Why it can no longer be used. */
  readonly failure: Error | undefined;
  /** Resolves once the server is ready for another statement, or is gone. pg reports a failure before that. */
  settled(): Promise<void>;
  /** Asks the server to stop the running statement, and resolves when it has heard. */
  interrupt(timeout: number): Promise<void>;
  /** Closes the socket without a farewell, for which a silent server would be waited for. */
  sever(): void;
}

/** What pg's declarations leave out. */
interface Internals extends pg.Client {
  readonly processID: number;
  readonly secretKey: number;
  readonly readyForQuery: boolean;
  getStartupConf(): Record<string, string>;
}

/** The class for a pool to make its clients from. They are in `open` for as long as they have a socket. */
export function clientClass(
  Base: typeof pg.Client,
  settings: Readonly<Record<string, string>>,
  open: Set<Pick<Client, 'sever'>>,
): typeof pg.Client {
  class WatchedClient extends (Base as unknown as new (config: pg.ClientConfig) => Internals) {
    readonly reported = new Map<string, string>();
    failure: Error | undefined;
    #onSettled: (() => void) | undefined;

    constructor(config: pg.ClientConfig) {
      super(config);
      open.add(this);
      const fail = (error: Error): void => {
        this.failure ??= error;
        this.#onSettled?.();
      };
      // The pool listens only while a client is idle, and an error that nobody hears ends the process.
      this.on('error', fail).on('drain', () => this.#onSettled?.());
      this.on('end', () => {
        open.delete(this);
        fail(new Error('Connection terminated'));
      });
      this.connection.on('parameterStatus', (status: { parameterName: string; parameterValue: string }) =>
        this.reported.set(status.parameterName, status.parameterValue),
      );
    }

    /** Sent at the log-in, they outlast a `RESET ALL`, and PgBouncer keeps the zone for each of its clients. */
    override getStartupConf(): Record<string, string> {
      return { ...super.getStartupConf(), ...settings };
    }

    settled(): Promise<void> {
      if (this.readyForQuery || this.failure) return Promise.resolve();
      return new Promise((resolve) => (this.#onSettled = resolve));
    }

    interrupt(timeout: number): Promise<void> {
      const request = Buffer.alloc(16);
      [request.length, CANCEL_REQUEST, this.processID, this.secretKey].forEach((n, i) =>
        request.writeInt32BE(n, i * 4),
      );
      // A name may stand for several servers, and only this one knows the statement.
      const { remoteAddress = this.host } = this.connection.stream as net.Socket;
      const socket = this.host.startsWith('/')
        ? net.connect(`${this.host}/.s.PGSQL.${this.port}`)
        : net.connect(this.port, remoteAddress);
      socket.setTimeout(timeout, () => socket.destroy()).write(request);
      // Where the request fails, the statement's own deadline takes over.
      socket.on('error', () => undefined).resume();
      return new Promise((resolve) => socket.once('close', () => resolve()));
    }

    sever(): void {
      this.failure ??= new Error('Connection terminated');
      this.connection.stream.destroy();
    }
  }
  return WatchedClient as unknown as typeof pg.Client;
}
