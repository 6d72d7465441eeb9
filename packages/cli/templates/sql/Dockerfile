VOLUME /app/data
