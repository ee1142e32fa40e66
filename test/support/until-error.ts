/** What an iterable yields before it throws, and what it throws. */
export async function untilError(iterable) {
  const values = [];
  try {
    for await (const value of iterable) values.push(value);
  } catch (error) {
    return { values, error };
  }
  throw new Error('Expected an error');
}
