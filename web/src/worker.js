// Runs the module that it is named for. The first message is that module, compiled, and each later
// one is a question.

/** @type {Promise<{ ask(question: string): void, initSync(options: object): void }>} */
const glue = import(`./${self.name}.js`);

onmessage = ({ data }) =>
  glue
    .then(({ ask, initSync }) =>
      typeof data === "string" ? ask(data) : initSync({ module: data }),
    )
    .catch(reportError);
