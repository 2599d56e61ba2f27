// Takes an engine's proof from its log to the checker and to a draft file, in the input's numbering.

import type { Task } from '../base/task.js';
import type { Compaction } from '../cnf/compact.js';
import { LratChecker, Rejection } from '../proof/check/lrat-checker.js';
import { type ByteSink, LratWriter } from '../proof/lrat-writer.js';
import { type ClauseId, ProofLog, type StepSink } from '../proof/proof-log.js';
import { checkFailed } from './outcome.js';
import type { EngineName } from './types.js';

/** 64 MB of steps may wait. A run that finds a model before then never pays for a check. */
const LONGEST_BACKLOG = 1 << 24;

export class Certifier implements StepSink {
  readonly log: ProofLog;
  private checker: LratChecker | undefined;
  private writer: LratWriter | undefined;
  private file: ByteSink | undefined;

  constructor(
    private readonly compaction: Compaction,
    private readonly engine: EngineName,
    private readonly certify: boolean,
    private readonly openFile: (() => ByteSink) | undefined,
  ) {
    this.log = new ProofLog(compaction.input.clauseCount);
  }

  /** Works off the steps that are too many to keep. */
  *keepUp(): Task<void> {
    yield* this.drain(LONGEST_BACKLOG);
  }

  /** Works off all steps, and throws unless they refute the input. */
  *finish(): Task<void> {
    this.log.seal();
    yield* this.drain(0);
    if (this.certify && !this.checker?.refuted) throw checkFailed(this.engine, 'proof', 'it has no empty clause');
    this.writer?.flush();
    this.close();
  }

  close(): void {
    const { file } = this;
    this.file = undefined;
    file?.close();
  }

  add(id: ClauseId, data: Int32Array, start: number, hintsStart: number, end: number): void {
    if (this.compaction.renumbers) {
      for (let at = start; at < hintsStart; at++) data[at] = this.compaction.inputLiteral(data[at]);
    }
    this.checker?.add(id, data, start, hintsStart, end);
    this.writer?.add(id, data, start, hintsStart, end);
  }

  delete(data: Int32Array, start: number, end: number): void {
    this.checker?.delete(data, start, end);
    this.writer?.delete(data, start, end);
  }

  private *drain(backlog: number): Task<void> {
    const { input } = this.compaction;
    while (this.log.backlog > backlog) {
      if (this.certify) this.checker ??= new LratChecker(input);
      if (this.openFile && this.writer === undefined) {
        this.file = this.openFile();
        this.writer = new LratWriter(this.file, input.clauseCount);
      }
      try {
        this.log.replayBlock(this);
      } catch (error) {
        throw error instanceof Rejection ? checkFailed(this.engine, 'proof', error.message) : error;
      }
      yield;
    }
  }
}
