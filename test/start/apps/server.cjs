setInterval(() => {}, 1000);
void require('./call.cjs')().then(() => console.log('called'));
