import type { EventEmitter } from 'node:events';
import { realTimers } from '../base/real-timers';

/**
 * A `timeout` event only notifies. It counts as the cause of a failure when the application answers it at once
 * by destroying the stream.
 */
export class IdleTimeout {
  struck = false;
  private readonly stream: EventEmitter & { destroyed: boolean; closed: boolean };

  constructor(stream: IdleTimeout['stream']) {
    this.stream = stream;
    stream.prependListener('timeout', this.onTimeout);
  }

  private readonly onTimeout = (): void => {
    this.struck = true;
    realTimers.setImmediate(() => (this.struck = this.stream.destroyed || this.stream.closed)).unref();
  };

  release(): void {
    this.stream.off('timeout', this.onTimeout);
  }
}
