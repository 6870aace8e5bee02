/**
 * Keeps the threads or processes of one kind for reuse. Each holds hundreds of megabytes, so all pools share one limit:
 * together they hold no more than the largest of them would alone.
 */
import { setTimeout } from 'node:timers/promises';

const CHECK_MS = 20;
/**
 * A member is slow to start, so another pool takes its place only once it has no next job. This counts checks and not
 * time, because a busy main thread is late with that job.
 */
const IDLE_CHECKS = 15;

interface Lifecycle<Member> {
  start(): Member;
  end(member: Member): Promise<unknown>;
  /** Its memory stays with the process. From then on, the other kinds of pool take only half of the limit. */
  leavesMemory?: boolean;
}

interface IdleMember {
  end(): Promise<void>;
}

export class SharedPool<Member> {
  /** Those that have members. */
  private static readonly pools = new Set<SharedPool<unknown>>();
  /** The allocator keeps much of what a drawing thread took, even after the thread has ended. */
  private static hasLeftMemory = false;
  /** A member that is ending stays here, because its memory is not yet free. */
  private readonly members = new Set<Member>();
  private readonly ending = new Map<Member, Promise<void>>();
  private readonly idle = new Map<Member, IdleMember>();

  constructor(
    /** The most members that it needs at once. */
    private readonly size: number,
    private readonly lifecycle: Lifecycle<Member>,
  ) {}

  /** An idle member, or a new one as soon as there is room. */
  async acquire(signal: AbortSignal): Promise<Member> {
    let watched: IdleMember | undefined;
    for (let checks = 0; ; checks++) {
      signal.throwIfAborted();
      for (const member of this.idle.keys()) {
        this.idle.delete(member);
        return member;
      }
      const pools = [...SharedPool.pools];
      const limit = Math.max(this.size, ...pools.map(({ size }) => size));
      const isHalved = SharedPool.hasLeftMemory && !this.lifecycle.leavesMemory;
      const isFull = isHalved && this.members.size >= Math.ceil(limit / 2);
      if (!isFull && pools.reduce((sum, { members }) => sum + members.size, 0) < limit) return this.start();
      const idle = isFull ? [] : pools.flatMap((pool) => [...pool.idle.values()]);
      if (!watched || !idle.includes(watched)) [watched, checks] = [idle[0], 0];
      await (watched && checks >= IDLE_CHECKS ? watched.end() : setTimeout(CHECK_MS));
    }
  }

  /** Gives a member back after its job. False if it has ended. */
  release(member: Member): boolean {
    if (!this.members.has(member) || this.ending.has(member)) return false;
    this.idle.set(member, { end: () => this.end(member) });
    return true;
  }

  /** For a member that has ended by itself. */
  forget(member: Member): void {
    this.idle.delete(member);
    this.members.delete(member);
    if (this.members.size === 0) SharedPool.pools.delete(this);
  }

  async closeIdle(): Promise<void> {
    await Promise.all([...this.idle.keys(), ...this.ending.keys()].map((member) => this.end(member)));
  }

  async close(): Promise<void> {
    await Promise.all([...this.members].map((member) => this.end(member)));
  }

  private start(): Member {
    const member = this.lifecycle.start();
    this.members.add(member);
    SharedPool.hasLeftMemory ||= this.lifecycle.leavesMemory === true;
    SharedPool.pools.add(this);
    return member;
  }

  private end(member: Member): Promise<void> {
    this.idle.delete(member);
    const ending =
      this.ending.get(member) ??
      this.lifecycle.end(member).then(() => {
        this.ending.delete(member);
        this.forget(member);
      });
    this.ending.set(member, ending);
    return ending;
  }
}
