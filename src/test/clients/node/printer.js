// Prints the settings that its arguments name.
const client = require('cloud-config-client');

const [endpoint, label, pass, ...names] = process.argv.slice(2);
client
  .load({ endpoint, label, name: 'order-service', profiles: ['prod', 'eu'], auth: { user: 'app', pass } })
  .then((config) => names.forEach((name) => console.log(`> ${name}=${config.get(name)}`)));
