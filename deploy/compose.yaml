# ./mvnw package && POSTGRES_PASSWORD=... docker compose -f deploy/compose.yaml up --build
name: multikey
services:
  multikey:
    build:
      context: ..
      dockerfile: deploy/Dockerfile.jvm
    environment:
      MKSTORAGE_STORAGE_URL: jdbc:postgresql://postgres/multikey
      MKSTORAGE_STORAGE_USERNAME: multikey
      MKSTORAGE_STORAGE_PASSWORD_FILE: /run/secrets/password
    secrets: [password]
    ports:
      - 127.0.0.1:8080:8080
    mem_limit: 2g
    restart: unless-stopped
    stop_grace_period: 45s
    depends_on:
      postgres:
        condition: service_healthy
  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: multikey
      POSTGRES_PASSWORD_FILE: /run/secrets/password
    secrets: [password]
    volumes:
      - postgres:/var/lib/postgresql/data
    restart: unless-stopped
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=multikey]
      interval: 2s
      retries: 30
volumes:
  postgres: {}
secrets:
  password:
    environment: POSTGRES_PASSWORD
