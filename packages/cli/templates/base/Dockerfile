# Both stages have one image, because the build holds code and native addons for the Node that made it.
FROM node:24-slim AS build
WORKDIR /project
COPY package*.json ./
COPY vendor vendor
RUN if [ -f package-lock.json ]; then npm ci; else npm install; fi
COPY . .
RUN npm run build

FROM node:24-slim
WORKDIR /app
COPY --from=build /project/build ./
# The one folder that the application may write to.
RUN install -d -o node -g node data
USER node
ENV NODE_ENV=production
# No shell, so that SIGTERM reaches the application.
ENTRYPOINT ["node", "main.js"]
