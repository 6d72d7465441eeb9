# REST clients: each name, here billing, gives a RestClient bean
# spring.http.serviceclient.billing.base-url: https://billing.example
# spring.http.serviceclient.billing.read-timeout: 10s
