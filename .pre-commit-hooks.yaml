- id: ormls
  name: ormls
  description: Check Go database models
  entry: ormls check
  language: golang
  files: (\.go|(^|/)(go\.mod|go\.work|\.ormls\.yaml))$
  pass_filenames: false

- id: ormls-fix
  name: ormls, with fixes
  description: Check Go database models, and apply the safe fixes
  entry: ormls check --fix
  language: golang
  files: (\.go|(^|/)(go\.mod|go\.work|\.ormls\.yaml))$
  pass_filenames: false
