const actions = [];

/** For what a support module makes on demand and one file's tests share. The module outlives the file. */
export function afterThisFile(action) {
  actions.push(action);
}

export async function cleanUp() {
  for (const action of actions.splice(0).reverse()) await action();
}
