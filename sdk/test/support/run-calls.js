// Runs in every host, so it imports nothing.
export async function runCalls(sdk, calls) {
  const results = [];
  for (const [method, ...parameters] of calls) {
    const failed = ({ code, message, path, nodes }) => ({ error: { code, message, path, nodes } });
    results.push(await sdk[method](...parameters).catch(failed));
  }
  return JSON.stringify(results);
}
