const BASE = `db {
  host: localhost
  port: 5432
  debug: true
}
features: [search]
`;

const USERS = `users: [
  { name: Ann, ssn: 078-05-1120, password: hunter2 }
]
request {
  headers { Authorization: Bearer abc, accept: "*/*" }
  refreshToken: xyz
}
`;

/** The examples of each mode by their titles. The first is what a mode starts with. */
export const EXAMPLES = {
  config: {
    'From the README': {
      class: 'readme',
      default: `db {
  host: localhost # comments, and no quotes to forget
  prot: 5433
  password: \${DB_PASSWORD:-dev}
}
`,
      production: '# This layer wins. Try:\n# db { host: db.example.org }\n',
    },
    'Two layers': {
      class: 'service',
      default: `launched: 2024-05-01
timeout: 30s
db {
  url: postgres://\${db.host}/shop
  password: dev-only
}
`,
      production: `timeout: 1m30s
features { $append: [checkout] }
db {
  host: db.example.org
  password: correct-horse
}
`,
    },
    'Four mistakes': {
      class: 'strict',
      default: 'port: 80800\nlog: inof\n',
      production: 'wrokers: 4\napiKey: too-short\n',
    },
  },
  parse: {
    'A service': {
      text: `# Comments, and no quotes to forget
name: shop
db {
  host: db.example.org
  port: 5432
}
regions: [eu-west, us-east]
budget: 123456789012345678901234567890
banner: \`Welcome,
and enjoy your stay\`
`,
    },
    'A mistake': { text: 'name: shop\ndb {\n  host: "db.example.org\n  port: 5432\n}\n' },
    'Untidy text': { text: 'name:shop // Press Format.\ndb{host:localhost,\nport:5432}\n' },
  },
  merge: {
    Production: { base: BASE, override: 'db { host: db.example.org }\nfeatures: [checkout]\n' },
    Directives: {
      base: BASE,
      override: 'db { debug { $delete: true } }\nfeatures { $append: [checkout] }\n',
    },
  },
  filter: {
    Names: { mask: 'password, authorization, *token', exclude: 'ssn', data: USERS },
    Paths: { mask: 'request.headers.*', exclude: 'users.password, users.ssn', data: USERS },
  },
};
