// Lambda's runtime in small: loads the handler from the current folder and answers the parent's invocations.
const { join } = require('node:path');

const [file, name] = process.env._HANDLER.split('.');
const handler = require(join(process.cwd(), file))[name];
const realNow = Date.now;

process.on('message', async ({ event, context, remainingMs, clockShiftMs }) => {
  Date.now = () => realNow() + clockShiftMs;
  const deadline = realNow() + remainingMs;
  try {
    process.send({
      result: await handler(event, { ...context, getRemainingTimeInMillis: () => deadline - realNow() }),
    });
  } catch (error) {
    process.send({ error: error instanceof Error ? error.message : String(error) });
  }
});
