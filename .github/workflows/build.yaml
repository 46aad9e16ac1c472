name: build
on: [push, pull_request]
permissions:
  contents: read
jobs:
  jvm:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
          cache: maven
      # CI=true turns on the formatter, the linter and the type checks.
      - run: ./mvnw -B -ntp verify
  native:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: graalvm/setup-graalvm@v1
        with:
          distribution: graalvm-community
          java-version: 25
          cache: maven
      - name: Build the executable and run the black-box tests against it
        run: ./mvnw -B -ntp verify -Dnative -P '!checks'
      - name: Build the image
        run: docker build -f deploy/Dockerfile.native -t multikey .
      - name: Store and find a value with a read-only root
        run: |
          docker run --detach --name multikey --read-only --tmpfs /tmp:exec \
            --volume multikey:/srv/multikey/data --publish 127.0.0.1:8080:8080 multikey
          curl --fail --retry 30 --retry-all-errors --retry-delay 1 localhost:8080/actuator/health
          curl --fail --data hello localhost:8080/v1/smoke/a,b
          test "$(curl --fail localhost:8080/v1/smoke/b)" = hello
      - if: failure()
        run: docker logs multikey
      - uses: actions/upload-artifact@v4
        with:
          name: multikey-linux-amd64
          path: target/multikey-runner
