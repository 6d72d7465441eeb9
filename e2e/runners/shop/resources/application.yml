shop.name: Corner shop
# A start that nobody asked for must end, and not wait for requests.
server.port: -1
