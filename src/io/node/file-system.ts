import fs, { type Stats } from 'node:fs';
import { type Steps, wait } from '../steps.js';

interface Operations {
  stat(path: string | URL): Stats;
  fstat(fd: number): Stats;
  access(path: string, mode: number): void;
  readlink(path: string): string;
  open(path: string | URL, flags: string | number, mode?: number): number;
  read(fd: number, buffer: Uint8Array, offset: number, length: number, position: number | null): number;
  write(fd: number, buffer: Uint8Array, offset?: number, length?: number, position?: number): number;
  chmod(path: string, mode: number): void;
  chown(path: string, uid: number, gid: number): void;
  fchmod(fd: number, mode: number): void;
  fchown(fd: number, uid: number, gid: number): void;
  ftruncate(fd: number, length: number): void;
  fsync(fd: number): void;
  close(fd: number): void;
  rename(from: string, to: string): void;
  unlink(path: string): void;
}

const functions = fs as unknown as Record<string, (...parameters: unknown[]) => unknown>;

type Result<Name extends keyof Operations> = ReturnType<Operations[Name]>;

export const hasCode = (error: unknown, ...codes: string[]): boolean =>
  codes.includes((error as NodeJS.ErrnoException | undefined)?.code as string);

/** `node:fs` as steps, blocking or not. */
export class FileSystem {
  constructor(readonly isSync: boolean) {}

  *call<Name extends keyof Operations>(name: Name, ...parameters: Parameters<Operations[Name]>): Steps<Result<Name>> {
    if (this.isSync) return functions[`${name}Sync`](...parameters) as Result<Name>;
    return yield* wait(
      new Promise<Result<Name>>((resolve, reject) => {
        functions[name](...parameters, (error: unknown, result: Result<Name>) =>
          error ? reject(error) : resolve(result),
        );
      }),
    );
  }

  /** For a call whose failure does not matter, or will recur in a later call. */
  *attempt<Name extends keyof Operations>(
    name: Name,
    ...parameters: Parameters<Operations[Name]>
  ): Steps<Result<Name> | undefined> {
    try {
      return yield* this.call(name, ...parameters);
    } catch {
      return undefined;
    }
  }

  /** Flushes a file to the disk, where that is possible. Node's `--permission` denies it, and some file systems lack it. */
  *sync(fd: number): Steps {
    try {
      yield* this.call('fsync', fd);
    } catch (error) {
      if (!hasCode(error, 'ERR_ACCESS_DENIED', 'EINVAL', 'ENOTSUP', 'ENOSYS')) throw error;
    }
  }

  /** Up to `length` bytes of a file. */
  *readAt(fd: number, position: number, length: number): Steps<Uint8Array> {
    const buffer = new Uint8Array(length);
    return buffer.subarray(0, yield* this.call('read', fd, buffer, 0, length, position));
  }

  /** One write, unless the system takes only a part. */
  *writeAll(fd: number, bytes: Uint8Array): Steps {
    for (let done = 0; done < bytes.length; ) done += yield* this.call('write', fd, bytes.subarray(done));
  }

  *pause(milliseconds: number): Steps {
    if (this.isSync) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
    else yield new Promise((resolve) => setTimeout(resolve, milliseconds));
  }
}
