/** Networks, keys and files */
export interface SetupErrors {}
