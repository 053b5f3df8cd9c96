import { type ChildProcess, fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { type FunctionProperties, functionArn, REGION, type Resource } from '../resources.js';

const RUNTIME = fileURLToPath(new URL('runtime.cjs', import.meta.url));

export interface Timing {
  /** How far the function's clock is from the real one. */
  readonly clockShiftMs: number;
  /** Defaults to the function's timeout. */
  readonly remainingMs?: number;
}

/** A function's uploaded code in a process of its own, which has only the variables that Lambda would give it. */
export class Instance {
  private readonly process: ChildProcess;
  private output = '';

  constructor(
    private readonly lambda: Resource<FunctionProperties>,
    asset: string,
    endpoint: string,
  ) {
    const env = {
      ...lambda.Environment?.Variables,
      _HANDLER: lambda.Handler,
      AWS_LAMBDA_FUNCTION_NAME: lambda.id,
      AWS_REGION: REGION,
      AWS_ENDPOINT_URL: endpoint,
      AWS_EC2_METADATA_DISABLED: 'true',
      // The account reads this from each request's signature, to know whose role applies.
      AWS_ACCESS_KEY_ID: lambda.id,
      AWS_SECRET_ACCESS_KEY: 'unused',
      TZ: ':UTC',
    };
    this.process = fork(RUNTIME, { cwd: asset, env, execArgv: [], silent: true });
    for (const stream of [this.process.stdout, this.process.stderr]) {
      stream?.on('data', (chunk: Buffer) => {
        this.output += chunk;
      });
    }
  }

  /** What it has written in JSON lines. */
  logs(): Record<string, unknown>[] {
    return this.output
      .split('\n')
      .slice(0, -1)
      .flatMap((line) => (line.startsWith('{') ? [JSON.parse(line) as Record<string, unknown>] : []));
  }

  /** One at a time, as on Lambda. Rejects with the handler's error. */
  invoke<Result>(event: object, { clockShiftMs, remainingMs = this.lambda.Timeout * 1000 }: Timing): Promise<Result> {
    const { id } = this.lambda;
    const context = { functionName: id, invokedFunctionArn: functionArn(id), awsRequestId: randomUUID() };
    return new Promise((resolve, reject) => {
      const crashed = (): void => reject(new Error(`${id} crashed:\n${this.output}`));
      this.process.once('close', crashed);
      this.process.once('message', ({ result, error }: { result: Result; error?: string }) => {
        this.process.off('close', crashed);
        if (error === undefined) resolve(result);
        else reject(new Error(error));
      });
      this.process.send({ event, context, remainingMs, clockShiftMs }, (error) => error && crashed());
    });
  }

  stop(): void {
    this.process.kill();
  }
}
