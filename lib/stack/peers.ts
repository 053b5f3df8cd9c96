/** Imported before anything else of the construct. The CDK is an optional peer, since the command does not need it. */
import { createRequire } from 'node:module';

const PEERS = ['aws-cdk-lib', 'constructs'];

function isInstalled(name: string): boolean {
  try {
    createRequire(import.meta.url).resolve(name);
    return true;
  } catch {
    return false;
  }
}

const missing = PEERS.filter((name) => !isInstalled(name));
if (missing.length > 0) {
  throw new Error(
    `shortstack's CDK construct needs ${missing.join(' and ')} beside it. Run: npm install ${missing.join(' ')}`,
  );
}
