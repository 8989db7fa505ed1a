# The demo profile of docker-compose.yml. The context is the repository's root.
FROM node:22-slim
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build
USER node
CMD ["node", "--import=tsx", "examples/demo/main.ts", "--forever"]
