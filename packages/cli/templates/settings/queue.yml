# Queue: jobs are kept only in Redis. Run `vernal add redis`, and give its URL
