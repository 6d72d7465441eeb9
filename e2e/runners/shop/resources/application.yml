shop.name: Corner shop
